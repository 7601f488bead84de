"""Sweeps and noisy training, on one machine or on Apache Spark.

    ensgd.run({"grid": {"method": ["none", "ensgd"]}}, data=frame, label="default")
    ensgd.tune(train, space={"rate": {"log": [1e-4, 0.1]}}, trials=60)
    ensgd.Classifier(sigma=0.02).fit(X, y)
    ensgd.torch.add_noise(net, sigma=0.02)
"""
from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from ._errors import BadInput, EnsgdError, EnsgdWarning
from ._jvm import JAR
from ._spark import spark_config

if TYPE_CHECKING:
    from . import torch as torch  # noqa: F401
    from ._estimators import Classifier as Classifier, Regressor as Regressor  # noqa: F401
    from ._results import Model, Results, open as open  # noqa: F401
    from ._run import run
    from ._tune import tune

# Without open and torch, so that `import *` replaces neither, and without what needs an extra.
__all__ = [
    "JAR", "BadInput", "EnsgdError", "EnsgdWarning", "Model", "Results", "run", "spark_config",
    "tune",
]

_MODULES = {
    "Model": "._results", "Results": "._results", "open": "._results", "run": "._run",
    "tune": "._tune", "Classifier": "._estimators", "Regressor": "._estimators",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "open"})


def __getattr__(name: str) -> Any:
    """Imports on first use, so that the command needs no pandas, and nobody needs every extra."""
    if name in _MODULES:
        return getattr(importlib.import_module(_MODULES[name], __name__), name)
    if name == "torch":
        return importlib.import_module(".torch", __name__)
    raise AttributeError(f"module 'ensgd' has no attribute {name!r}")
