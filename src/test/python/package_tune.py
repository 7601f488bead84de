"""Tests ensgd.tune, as installed. With ENSGD_TEST_MASTER, the first class runs on that Spark."""
import os
import subprocess
import sys
import tempfile
import textwrap
import threading
import time
import unittest
import warnings
from pathlib import Path

import numpy as np

import ensgd


def fresh() -> Path:
    return Path(tempfile.mkdtemp(dir=".")).resolve()


class Tuning(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        if "ENSGD_TEST_MASTER" in os.environ:
            from pyspark.sql import SparkSession

            builder = SparkSession.builder.master(os.environ["ENSGD_TEST_MASTER"])
            cls.addClassCleanup(builder.config("spark.ui.enabled", False).getOrCreate().stop)

    def tune(self, function, **more):
        return ensgd.tune(function, **{"out": fresh(), "progress": False, **more})

    def test_a_closure_is_searched_by_workers_that_stay(self):
        centre = np.array([0.3])

        def train(params, trial):
            (trial.artifacts / "x.txt").write_text(repr(params["x"]))
            return {"loss": ((params["x"] - centre) ** 2).sum(), "pid": os.getpid()}

        results = self.tune(train, space={"x": {"uniform": [-1, 1]}}, trials=20)

        best = results.best
        self.assertAlmostEqual(best.params["x"], 0.3, delta=0.05)
        self.assertEqual((best.artifacts / "x.txt").read_text(), repr(best.params["x"]))
        self.assertLessEqual(results.trials.pid.nunique(), os.cpu_count())
        self.assertFalse([one for one in Path(results.folder).rglob("*") if "pickle" in one.name])

    def test_a_trial_does_not_see_what_an_earlier_one_did(self):
        seen = []
        results = self.tune(lambda params: seen.append(1) or len(seen), grid={"n": range(9)})

        self.assertEqual(list(results.trials.loss), [1] * 9)

    def test_a_crash_fails_only_its_trial(self):
        def train(params):
            print("about to try", params["how"])
            if params["how"] == "abort":
                os.abort()
            return 1 / {"fine": 2, "raise": 0, "also fine": 4}[params["how"]]

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            results = self.tune(train, grid={"how": ["abort", "fine", "raise", "also fine"]})

        trials = results.trials.set_index("how")
        self.assertEqual(trials.loss.dropna().to_dict(), {"fine": 0.5, "also fine": 0.25})
        self.assertRegex(trials.error_message["raise"], r"(?s)in train.*ZeroDivisionError")
        self.assertRegex(trials.error_message["abort"], r"(?s)exited with 134.*in train")
        self.assertNotIn("try fine", trials.error_message["raise"])
        self.assertIn("\nZeroDivisionError", " ".join(str(one.message) for one in caught))

    def test_halving_resumes_from_checkpoints(self):
        def train(params, trial):
            saved = trial.checkpoint / "epoch"
            start = int(saved.read_text()) if saved.exists() else 0
            for epoch in range(start + 1, params["epochs"] + 1):
                time.sleep(0.05)
                saved.write_text(str(epoch))
                trial.report(epoch=epoch, loss=params["x"] + 1 / epoch, start=start)

        results = self.tune(
            train, space={"x": {"uniform": [0, 1]}}, trials=9, base={"epochs": 9}, halving={}
        )

        self.assertIn("pruned", set(results.trials.status))
        self.assertEqual(results.best.params["x"], results.trials.x.min())
        epochs = results.epochs[results.epochs.trial_id == results.best.trial_id]
        np.testing.assert_allclose(epochs.loss, results.trials.x.min() + 1 / np.arange(1, 10))
        self.assertGreater(results.epochs.start.max(), 0)

    def test_time_limits(self):
        with self.assertWarnsRegex(ensgd.EnsgdWarning, "timeout"):
            self.tune(lambda params: time.sleep(600), timeout=0.5)
        with self.assertWarnsRegex(ensgd.EnsgdWarning, "1 trial left"):
            self.tune(lambda params: time.sleep(600), max_time=1)

    def test_bad_input_is_named(self):
        lock = threading.Lock()
        with self.assertRaisesRegex(ensgd.BadInput, "uses 'lock'"):
            self.tune(lambda params: lock.locked())
        with self.assertRaisesRegex(ensgd.BadInput, r"def train\(params\)"):
            self.tune(lambda: 1)
        with self.assertRaisesRegex(ensgd.BadInput, "'logg' in the range of x; did you mean 'log'"):
            self.tune(lambda params: 1, space={"x": {"logg": [1, 2]}}, trials=3)


SCRIPT = """
    import dataclasses, sys
    import pandas as pd, torch
    import ensgd, helper

    @dataclasses.dataclass
    class Rule:
        weight: int = 1

        def of(self, x):
            return self.weight * x

    OFFSET, UNUSED = 10, 0
    TABLE, TENSOR = pd.DataFrame({"a": [100, 0], "b": ["x", "y"]}), torch.tensor([0.0, 1000.0])

    def train(params):
        import late
        known = "pear" in {"apple", "pear", "plum", "fig"}
        captured = TABLE.a.sum() + TENSOR.sum().item()
        return Rule().of(known) + OFFSET + captured + helper.more() + late.LAST

    if "--only-hash" in sys.argv:
        from ensgd._fingerprint import Fingerprint
        print(Fingerprint(train).hex)
    else:
        results = ensgd.tune(train, out="results", progress=False)
        print(len(results.trials), results.trials.set_index("trial_id").loss[results.best.trial_id])
"""
FILES = {
    "script.py": textwrap.dedent(SCRIPT),
    "helper.py": "AMOUNT = 20000\ndef more():\n    return AMOUNT\n",
    "late.py": "LAST = 300000\n",
}


class Identity(unittest.TestCase):
    def run_script(self, folder, edits, *words):
        """Each run is a new interpreter, with its own order of sets."""
        for name, text in FILES.items():
            for old, new in edits.items():
                text = text.replace(old, new)
            (folder / name).write_text(text)
        self.runs = getattr(self, "runs", 0) + 1
        return subprocess.check_output(
            [sys.executable, "-B", "script.py", *words],
            cwd=folder,
            env={**os.environ, "PYTHONHASHSEED": str(self.runs)},
            text=True,
        ).strip()

    def test_the_same_code_resumes_and_an_edit_starts_anew(self):
        folder = fresh()
        harmless = {"def train": "# A remark.\n\ndef train", "10, 0": "10, 7"}

        self.assertEqual(self.run_script(folder, {}), "1 321111.0")
        self.assertEqual(self.run_script(folder, harmless), "1 321111.0")
        self.assertEqual(self.run_script(folder, {"= 20000": "= 50000"}), "2 351111.0")

    def test_every_part_counts(self):
        edits = [
            {}, {"+ OFFSET": "- OFFSET"}, {"10, 0": "11, 0"}, {"[100,": "[101,"},
            {"1000.0": "1001.0"}, {"weight * x": "weight + x"}, {"int = 1": "int = 2"},
            {"return AMOUNT": "return -AMOUNT"}, {"300000": "400000"},
        ]
        hashes = {self.run_script(fresh(), edit, "--only-hash") for edit in edits}

        self.assertEqual(len(hashes), len(edits))


if __name__ == "__main__":
    unittest.main()
