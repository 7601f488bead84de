"""Tests the installed ensgd package in a session that is the user's own.

With a notebook as its argument, it runs that instead, and prints what the cells show.
"""
import os
import signal
import sys
import threading
import time
import unittest
from pathlib import Path

import numpy as np
import pandas as pd
from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

import ensgd

SWEEP = {"base": {"method": "none", "epochs": 5, "learning_rate": 0.02, "model": "dense 8"}}


def table() -> pd.DataFrame:
    """The label is 1 where x is above 0."""
    random = np.random.default_rng(0)
    x = random.normal(size=300).round(3)
    colour = random.choice(np.array(["red", "blue", None]), 300)
    return pd.DataFrame({"x": x, "colour": colour, "above": (x > 0).astype(int)})


class InstalledPackage(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        os.environ["PYSPARK_PYTHON"] = sys.executable
        master = os.environ.get("ENSGD_TEST_MASTER", "local[2]")
        builder = SparkSession.builder.master(master).config("spark.ui.enabled", False)
        cls.spark = builder.config(map=ensgd.spark_config()).getOrCreate()
        table().to_parquet("table.parquet")
        cls.frame = cls.spark.read.parquet(os.path.abspath("table.parquet"))
        cls.results = ensgd.run(SWEEP, table(), "above", "results")

    def test_frames_of_any_kind_and_order_are_one_trial(self) -> None:
        Path("sweep.yaml").write_text(str(SWEEP))
        ensgd.run("sweep.yaml", self.frame.repartition(7), "above", "results")
        ensgd.run(SWEEP, table().sample(frac=1, random_state=1), "above", "results")

        self.assertEqual(list(ensgd.open("results").trials.trial_id), [self.results.best.trial_id])

    def test_predicts_pandas_and_spark_frames(self) -> None:
        rows = pd.DataFrame({"colour": ["red", None], "x": [2.0, -2.0]}, index=["p", "q"])
        best = self.results.best

        self.assertEqual(best.predict(rows).prediction.to_dict(), {"p": 1, "q": 0})
        on_spark = best.predict(self.frame).collect()
        np.testing.assert_array_equal(
            [row.probability_1 for row in on_spark], best.predict("table.parquet").probability_1
        )

    def test_our_messages_are_exceptions_and_warnings(self) -> None:
        with self.assertRaisesRegex(ensgd.BadInput, r"\A[^\n]*epochs[^\n]*\Z"):
            ensgd.run({"base": {"epocs": 3}}, table(), "above")
        with self.assertRaisesRegex(ValueError, "^the frame: the model needs the column 'colour'"):
            self.results.best.predict([{"x": 1}])
        with self.assertRaisesRegex(ensgd.BadInput, "-all.jar"):
            self.results.best.export("model.zip")
        with self.assertRaisesRegex(ensgd.BadInput, "nowhere"):
            ensgd.open("nowhere")
        with self.assertWarnsRegex(ensgd.EnsgdWarning, "never saw 'green'"):
            self.results.best.predict([{"x": 1, "colour": "green"}])

    def test_a_failing_python_worker_shows_its_cause(self) -> None:
        rows = self.frame.withColumn("broken", udf(lambda x: 1 // 0)("x"))
        with self.assertRaisesRegex(ensgd.BadInput, "ZeroDivisionError"):
            ensgd.run(SWEEP, rows, "above", "broken")

    def test_an_interrupt_checkpoints(self) -> None:
        def interrupt() -> None:
            while not list(Path("long").glob("running/*")):
                time.sleep(0.1)
            time.sleep(1)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaisesRegex(KeyboardInterrupt, "1 trial left"):
            ensgd.run({"base": {"dataset": "digits", "epochs": 10000, "patience": 0}}, out="long")

        self.assertTrue(list(Path("long").glob("checkpoints/*.checkpoint")))
        self.assertEqual(self.spark.range(3).count(), 3)


def run_notebook(path: str) -> None:
    import nbformat
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpecManager
    from nbclient import NotebookClient

    notebook = nbformat.read(path, as_version=4)
    # With no installed kernel to choose, it is this Python's.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    NotebookClient(notebook, km=kernel, timeout=500).execute(cleanup_kc=True)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            shown = output.get("data", {})
            print(output.get("text") or shown.get("text/plain"), shown.get("text/html", "")[:20])


if __name__ == "__main__":
    if sys.argv[-1].endswith(".ipynb"):
        run_notebook(sys.argv[-1])
    else:
        unittest.main()
