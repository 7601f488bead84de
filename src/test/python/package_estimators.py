"""Tests the installed package's estimators and its command, without a Spark session."""
import os
import pickle
import subprocess
import sys
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.datasets import load_iris
from sklearn.inspection import permutation_importance
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import ensgd

QUICK = {"model": "dense 16", "epochs": 20, "learning_rate": 0.03, "batch_size": 32}
EXEMPT = {
    "check_sample_weight_equivalence_on_dense_data":
        "repeated rows fall into other batches and other validation rows than one weighted row",
}


def table():
    random = np.random.default_rng(0)
    x = random.normal(size=300)
    frame = pd.DataFrame({"idle": random.normal(size=300), "band": pd.cut(x, [-9, 0, 9])})
    return frame, np.where(x > 0, "2", "1")


class Estimators(unittest.TestCase):
    def test_scikit_learns_checks(self):
        for kind in ensgd.Classifier, ensgd.Regressor:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                found = check_estimator(kind(**QUICK), expected_failed_checks=EXEMPT, on_fail=None)
            failed = [one for one in found if one["status"] == "failed"]
            with self.subTest(kind):
                self.assertGreater(len(found), 40)
                self.assertEqual([(one["check_name"], one["exception"]) for one in failed], [])

    def test_labels_keep_their_type_and_a_pickle_its_weights(self):
        frame, labels = table()
        model = ensgd.Classifier(**QUICK).fit(frame, labels)
        Path("fitted").write_bytes(pickle.dumps((model, frame)))
        script = "import pickle; m, x = pickle.load(open('fitted', 'rb')); print(*m.predict(x))"

        self.assertEqual(list(model.predict(frame)), list(labels))
        answered = subprocess.check_output([sys.executable, "-c", script], text=True)
        self.assertEqual(answered.split(), list(labels))
        importance = permutation_importance(model, frame, labels, n_repeats=1, random_state=0)
        np.testing.assert_allclose(importance.importances_mean, [0, 0.5], atol=0.1)
        self.assertNotIn("pyspark", sys.modules)

    def test_a_pipeline_is_cross_validated(self):
        pipeline = make_pipeline(StandardScaler(), ensgd.Classifier(sigma=0.02, **QUICK))

        self.assertGreater(cross_val_score(pipeline, *load_iris(return_X_y=True), cv=3).mean(), 0.9)

    def test_weights_move_the_answer_to_the_weighted_mean(self):
        x = np.random.default_rng(0).normal(size=(2000, 1))
        y = np.arange(2000) % 2
        model = ensgd.Regressor(model="linear", epochs=30, learning_rate=0.02, method="none")

        self.assertAlmostEqual(model.fit(x, y, 1 + 2 * y).predict([[0]])[0], 0.75, delta=0.05)

    def test_an_export_opens_and_the_command_predicts_with_it(self):
        frame, labels = table()
        model = ensgd.Classifier(**QUICK).fit(frame, labels)
        model.export("fitted.onnx")
        frame.to_csv("new.csv", index=False)
        command = os.path.join(os.path.dirname(sys.executable), "ensgd")
        ran = subprocess.run([command, "predict", "fitted.onnx", "new.csv"], capture_output=True)

        self.assertEqual(ran.returncode, 0, ran.stderr)
        self.assertNotIn(b"incubator", ran.stderr)
        for answers in pd.read_csv("predictions.csv"), ensgd.open("fitted.onnx").predict(frame):
            np.testing.assert_allclose(answers.iloc[:, 1:], model.predict_proba(frame), atol=1e-8)


if __name__ == "__main__":
    unittest.main()
