"""What study.py and trial.py share: a small network that learns scikit-learn's digits."""

from typing import Any

from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier

X, Y = load_digits(return_X_y=True)
X_TRAIN, X_HELD, Y_TRAIN, Y_HELD = train_test_split(X / 16, Y, test_size=0.3, random_state=0)


def build(given: dict[str, Any]) -> MLPClassifier:
    return MLPClassifier(
        hidden_layer_sizes=given["hidden"],
        solver=given["solver"],
        learning_rate_init=given["rate"],
        momentum=given.get("momentum", 0),
        batch_size=given["batch"],
        random_state=0,
    )


def train_epoch(network: MLPClassifier) -> float:
    """Returns the accuracy on the rows that are held out."""
    network.partial_fit(X_TRAIN, Y_TRAIN, classes=range(10))
    return network.score(X_HELD, Y_HELD)
