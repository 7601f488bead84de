"""Prints predictions with scikit-learn's scores of them, which MetricsTest compares ours with.

python src/test/python/sklearn_metrics.py > src/test/resources/org/ensgd/score/sklearn.jsonl
"""

import json
import warnings

import numpy as np
from scipy.special import softmax
from sklearn import metrics

random = np.random.default_rng(0)


def classes(name, labels, logits):
    # Multiples of 1/256 are exact as floats, and short as text.
    logits = np.round(np.asarray(logits, float) * 256) / 256
    labels = np.asarray(labels)
    count = logits.shape[1]
    p = softmax(logits, axis=1)
    predicted = p.argmax(axis=1)
    present = np.unique(labels)
    if len(present) == 1:
        auc = None
    elif count == 2:
        auc = metrics.roc_auc_score(labels, p[:, 1])
    elif len(present) == count:
        auc = metrics.roc_auc_score(labels, p, multi_class="ovr")
    else:
        auc = np.mean([metrics.roc_auc_score(labels == c, p[:, c]) for c in present])
    # Of two classes the first is the positive one only if it has under a third of the rows.
    positives = [int((labels == 0).mean() >= 1 / 3)] if count == 2 else present
    precisions = [metrics.average_precision_score(labels == c, p[:, c]) for c in positives]
    scores = {
        "error": metrics.zero_one_loss(labels, predicted),
        "loss": metrics.log_loss(labels, p, labels=range(count)),
        "balanced_error": 1 - metrics.balanced_accuracy_score(labels, predicted),
        "auc": auc,
        "macro_f1": metrics.f1_score(labels, predicted, average="macro"),
        "average_precision": np.mean(precisions) if len(present) > 1 else None,
        "brier": metrics.brier_score_loss(labels, p, labels=range(count)),
    }
    show(name, labels, logits.ravel(), scores, classes=count)


def values(name, labels, predicted):
    labels, predicted = np.round(labels, 3), np.round(predicted, 3)
    scores = {
        "rmse": metrics.root_mean_squared_error(labels, predicted),
        "mae": metrics.mean_absolute_error(labels, predicted),
        "r2": metrics.r2_score(labels, predicted) if len(labels) > 1 else None,
    }
    show(name, labels, predicted, scores)


def show(name, labels, outputs, scores, **more):
    case = {"name": name, **more, "scores": scores}
    case.update(labels=labels.tolist(), outputs=outputs.tolist())
    print(json.dumps(case, separators=(",", ":")))


def informed(labels, count):
    return random.normal(size=(len(labels), count)) + 1.5 * np.eye(count)[labels]


warnings.simplefilter("ignore")
two = random.integers(2, size=120)
classes("two classes", two, informed(two, 2))
classes("two classes with ties", two, np.round(informed(two, 2)))
rare = (np.arange(200) % 33 == 0).astype(int)
classes("a rare class", rare, informed(rare, 2) + [2, 0])
classes("one answer for all", rare, np.tile([3, 0], (200, 1)))
classes("equal logits", two[:20], np.zeros((20, 2)))
classes("sure and wrong", two[:40], 4 * informed(1 - two[:40], 2))
five = random.choice(5, size=100, p=[0.5, 0.2, 0.15, 0.1, 0.05])
classes("five uneven classes", five, informed(five, 5))
classes("five classes with ties", five, random.normal(size=(7, 5))[random.integers(7, size=100)])
for size in (1, 2, 3, 4, 7, 8):
    some = np.repeat([0, 1, 2], [size, 5, 4])
    classes(f"a class of {size} rows", some, informed(some, 3))
classes("classes that do not occur", five[:40] % 3, informed(five[:40] % 3, 5))
classes("one class", np.ones(9, int), informed(np.ones(9, int), 2))
prices = random.lognormal(8, 1, 60)
classes("a rare first class", 1 - rare, informed(1 - rare, 2))
values("prices", prices, prices + random.normal(0, 500, 60))
values("worse than the mean", prices, prices[::-1])
values("far from zero", 1e9 + prices / 1000, 1e9 + prices / 900)
values("one label, missed", np.full(4, 2.5), np.arange(4.0))
values("one label, hit", np.full(4, 2.5), np.full(4, 2.5))
values("one row", np.array([3.0]), np.array([1.0]))
