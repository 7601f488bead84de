"""Noisy-training experiments on Apache Spark.

    results = ensgd.run({"grid": {"method": ["none", "ensgd"], "seed": [0, 1, 2]}},
                        data=frame, label="default", out="results/loans")
    results.compare()
    results.best.predict(new_rows)
"""
from ._errors import BadInput, EnsgdError, EnsgdWarning
from ._results import Model, Results
from ._results import open as open  # noqa: F401
from ._run import run
from ._spark import JAR, spark_config

# Without open, so that `import *` leaves Python's own alone.
__all__ = [
    "JAR", "BadInput", "EnsgdError", "EnsgdWarning", "Model", "Results", "run", "spark_config",
]
