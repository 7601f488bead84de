"""Sweeps and noisy training, on one machine or on Apache Spark.

    ensgd.run({"grid": {"method": ["none", "ensgd"]}}, data=frame, label="default")
    ensgd.tune(train, space={"rate": {"log": [1e-4, 0.1]}}, trials=60)
    ensgd.Classifier(sigma=0.02).fit(X, y)
    ensgd.torch.add_noise(net, sigma=0.02)
"""
import importlib
from typing import TYPE_CHECKING, Any

from ._errors import BadInput, EnsgdError, EnsgdWarning
from ._jvm import JAR
from ._results import Model, Results
from ._results import open as open  # noqa: F401
from ._run import run
from ._spark import spark_config

if TYPE_CHECKING:
    from . import torch as torch  # noqa: F401
    from ._estimators import Classifier as Classifier, Regressor as Regressor  # noqa: F401
    from ._tune import tune

# Without open and torch, so that `import *` replaces neither, and without what needs an extra.
__all__ = [
    "JAR", "BadInput", "EnsgdError", "EnsgdWarning", "Model", "Results", "run", "spark_config",
    "tune",
]


def __getattr__(name: str) -> Any:
    """Imports on first use what needs cloudpickle, scikit-learn or PyTorch."""
    if name == "tune":
        return importlib.import_module("._tune", __name__).tune
    if name in ("Classifier", "Regressor"):
        return getattr(importlib.import_module("._estimators", __name__), name)
    if name == "torch":
        return importlib.import_module(".torch", __name__)
    raise AttributeError(f"module 'ensgd' has no attribute {name!r}")
