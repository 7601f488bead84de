"""Trains the reduced reproduction afresh, at most six hours a night, and compares each finished one
with a baseline.

For Airflow 3; in Airflow 2, BashOperator is in airflow.operators.bash. Adjust the paths.
"""

from datetime import datetime

from airflow import DAG
from airflow.providers.standard.operators.bash import BashOperator

with DAG(
    dag_id="ensgd_reproduce",
    schedule="0 22 * * *",
    start_date=datetime(2026, 1, 1),
    catchup=False,
    max_active_runs=1,
):
    # The next night goes on where this one stopped. A retry would hide a failure, and after drift
    # it would start a new check.
    BashOperator(
        task_id="train",
        bash_command=(
            "/opt/ensgd/jobs/reproduce --budget reduced --fresh --max-time 6h --max-time-ok"
            " --out /srv/ensgd/checks --baseline /srv/ensgd/baseline"
        ),
        env={"ENSGD_DATA": "/srv/ensgd/data"},
        append_env=True,
        retries=0,
    )
