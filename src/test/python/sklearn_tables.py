"""Runs ensgd with its defaults on three public tables, and scikit-learn on the same five folds.

python src/test/python/sklearn_tables.py FOLDER [TABLE...]

FOLDER holds seaborn's penguins.csv, titanic.csv and diamonds.csv.gz. It also checks that the
metrics equal scikit-learn's on the predictions that `evaluate` writes.
"""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

ENSGD = Path(__file__).resolve().parents[3] / "jobs" / "ensgd"
TABLES = {
    "penguins": {"train": "penguins.csv", "label": "species"},
    "titanic": {"train": "titanic.csv", "label": "survived", "ignore": ["alive"]},
    "diamonds": {"train": "diamonds.csv.gz", "label": "price", "task": "regression"},
}
CLASSIFIERS = [LogisticRegression(max_iter=1000), MLPClassifier(random_state=0)]


def ensgd(*words):
    subprocess.run([ENSGD, *words], check=True, stdout=subprocess.DEVNULL)


def metrics_of(scored):
    labels, predicted = scored.label, scored.prediction
    if "probability" not in scored:
        return {
            "rmse": metrics.root_mean_squared_error(labels, predicted),
            "mae": metrics.mean_absolute_error(labels, predicted),
            "r2": metrics.r2_score(labels, predicted),
        }
    scores = {
        "error": metrics.zero_one_loss(labels, predicted),
        "balanced_error": 1 - metrics.balanced_accuracy_score(labels, predicted),
        "macro_f1": metrics.f1_score(labels, predicted, average="macro"),
    }
    if labels.nunique() == 2:
        positive = labels.max()
        p = scored.probability.where(predicted == positive, 1 - scored.probability)
        scores["auc"] = metrics.roc_auc_score(labels == positive, p)
        scores["loss"] = metrics.log_loss(labels == positive, p)
    return scores


def held_out_score(model, features, labels, test):
    numbers = make_pipeline(SimpleImputer(add_indicator=True), StandardScaler())
    words = OneHotEncoder(handle_unknown="ignore")
    columns = make_column_transformer(
        (numbers, make_column_selector(dtype_include="number")), remainder=words
    )
    fitted = make_pipeline(columns, model).fit(features.drop(test), labels.drop(test))
    return fitted.score(features.loc[test], labels.loc[test])


def compare(dataset, work):
    out = work / "results"
    (work / "sweep.yaml").write_text(json.dumps({"base": {"dataset": dataset, "folds": 5}}))
    ensgd("run", work / "sweep.yaml", "--out", out)
    rows = pd.read_csv(dataset["train"]).drop(columns=dataset.get("ignore", []))
    labels = rows.pop(dataset["label"])
    regression = "task" in dataset
    metric, models = ("r2", [LinearRegression()]) if regression else ("error", CLASSIFIERS)
    theirs, gaps = [], []
    for _, trial in pd.read_parquet(out / "trials").iterrows():
        ensgd("evaluate", out, trial.trial_id, "--predictions", "--out", work / "scored")
        scored = pd.read_parquet(work / "scored" / "predictions")
        ours = pd.read_parquet(work / "scored" / "metrics").iloc[0]
        for name, value in metrics_of(scored).items():
            gaps.append([abs(ours[name] - value), abs(trial[f"test_{name}"] - value)])
        test = scored.origin.str.extract(r"line (\d+)")[0].astype(int) - 2
        theirs.append([held_out_score(model, rows, labels, test) for model in models])
    summary = pd.read_parquet(out / "summary").iloc[0]
    mean, ci95 = summary[f"test_{metric}_mean"], summary[f"test_{metric}_ci95"]
    print(f"  ensgd: {metric} {mean:.4f} ± {ci95:.4f}")
    for model, score in zip(models, np.mean(theirs, axis=0)):
        print(f"  {type(model).__name__}: {metric} {score if regression else 1 - score:.4f}")
    evaluated, trained = np.max(gaps, axis=0)
    print(f"  largest gap to scikit-learn's metrics: {evaluated:.1e} on the same predictions")
    print(f"  and {trained:.1e} for the trials, which another engine scored", flush=True)


warnings.simplefilter("ignore")
for table in sys.argv[2:] or TABLES:
    print(table, flush=True)
    file = Path(sys.argv[1]).resolve() / TABLES[table]["train"]
    with tempfile.TemporaryDirectory() as folder:
        compare({**TABLES[table], "train": str(file)}, Path(folder))
