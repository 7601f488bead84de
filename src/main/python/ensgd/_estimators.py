"""The built-in networks as scikit-learn estimators. A fitted one holds its ONNX export."""
from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.utils import check_array, check_consistent_length, column_or_1d
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from ._call import call_here, save, scratch
from ._errors import BadInput, EnsgdError
from ._run import run_request

_DATASET_KEYS = (
    "categorical", "dates", "decimal", "features", "group", "ignore", "missing", "target_scale",
    "text", "time",
)
_LABEL, _WEIGHT = "ensgd.label", "ensgd.weight"
_ABOUT_THE_TEST = r"\btest \w|^one row"


class _Network(BaseEstimator):
    """Takes any setting of a sweep, or key of a dataset, as an argument."""

    _is_mixed: bool

    def __init__(self, **settings: Any) -> None:
        self._given = settings

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("_given", ()):
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
        return self._given[name]

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        assigned = {key: one for key, one in vars(self).items() if "_" not in (key[0], key[-1])}
        return {**self._given, **assigned}

    def set_params(self, **settings: Any) -> _Network:
        for key, value in settings.items():
            setattr(self, key, value)
        return self

    def __repr__(self, N_CHAR_MAX: int = 700) -> str:
        settings = ", ".join(f"{key}={one!r}" for key, one in self.get_params().items())
        return f"{type(self).__name__}({settings})"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def export(self, file: str | os.PathLike[str]) -> None:
        """Writes the model, with its preprocessing, as a new ONNX file."""
        check_is_fitted(self)
        with open(file, "xb") as out:
            out.write(self.onnx_)

    def _frame(self, X: Any, fits: bool) -> pd.DataFrame:
        """Columns count by position, so their names at prediction are those of ``fit``."""
        if isinstance(X, pd.DataFrame):
            validate_data(self, X, reset=fits, skip_check_array=True)
        else:
            is_mixed = not fits and self._is_mixed
            dtype = object if is_mixed else "numeric"
            X = pd.DataFrame(
                validate_data(self, X, reset=fits, dtype=dtype, ensure_all_finite="allow-nan")
            ).infer_objects()
        if fits:
            self._is_mixed = not all(map(pd.api.types.is_numeric_dtype, X.dtypes))
        names = getattr(self, "feature_names_in_", [f"x{at}" for at in range(X.shape[1])])
        return X.set_axis(list(names), axis=1).reset_index(drop=True)

    def _labels(self, y: Any, dtype: Any) -> np.ndarray:
        if y is None:
            raise BadInput("fit requires y to be passed, but the target y is None")
        labels = check_array(y, ensure_2d=False, dtype=dtype, input_name="y")
        return column_or_1d(labels, warn=True)

    def _train(self, frame: pd.DataFrame, labels: np.ndarray, weights: Any, task: str) -> None:
        check_consistent_length(frame, labels)
        base = {key: one for key, one in self.get_params().items() if one is not None}
        if "random_state" in base:
            base["seed"] = base.pop("random_state")
        dataset = {key: base.pop(key) for key in _DATASET_KEYS if key in base}
        if not hasattr(self, "feature_names_in_") and not dataset.keys() & {"features", "ignore"}:
            # In an array, a column that looks like a row counter is meant all the same.
            dataset["features"] = [name for name in frame if name not in dataset.values()]
        dataset.update(table="X", test="one row", label=_LABEL, task=task)
        frame = frame.assign(**{_LABEL: labels})
        if weights is not None:
            weights = check_array(weights, ensure_2d=False, dtype=float, input_name="sample_weight")
            if weights.shape != labels.shape or (weights < 0).any() or not weights.any():
                raise BadInput("each row needs a sample_weight of 0 or more, and not all zero")
            frame = frame.assign(**{_WEIGHT: weights})[weights > 0]
            dataset["weight"] = _WEIGHT
        if len(frame) < 2:
            raise BadInput(f"X has n_samples = {len(frame)}; training needs more rows")
        with scratch() as folder:
            out, file = os.path.join(folder, "results"), os.path.join(folder, "model.onnx")
            request = run_request(out, None)
            request["report"] = False
            # No row is kept back for a test, which is the caller's business.
            for name, rows in {"X": frame, "one row": frame[:1]}.items():
                request["files"][name] = save(rows, os.path.join(folder, name))
            request["sweep"] = {"base": {**base, "dataset": dataset}}
            call_here(request, unwanted=_ABOUT_THE_TEST)
            trial = pd.read_parquet(os.path.join(out, "trials")).iloc[0]
            if trial.status != "done":
                raise EnsgdError(f"the training {trial.status}: {trial.error_message}")
            call_here({"action": "command", "words": ["export", out, trial.trial_id, file]})
            self.onnx_ = Path(file).read_bytes()
            self.n_iter_ = len(pd.read_parquet(os.path.join(out, "epochs")))

    def _answers(self, X: Any) -> pd.DataFrame:
        check_is_fitted(self)
        frame = self._frame(X, fits=False)
        with scratch() as folder:
            model, out = Path(folder, "model.onnx"), os.path.join(folder, "answers.parquet")
            model.write_bytes(self.onnx_)
            rows = save(frame, os.path.join(folder, "rows.parquet"))
            call_here({"action": "command", "words": ["predict", model, rows, "--out", out]}, rows)
            return pd.read_parquet(out)


class Classifier(ClassifierMixin, _Network):
    """Predicts classes. For example ``Classifier(sigma=0.02, epochs=50).fit(X, y)``."""

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Classifier:
        """Trains on the rows. Each member holds some out, to choose its best epoch."""
        labels = self._labels(y, None)
        frame = self._frame(X, fits=True)
        check_classification_targets(labels)
        self.classes_, codes = np.unique(labels, return_inverse=True)
        self._train(frame, codes, sample_weight, "classification")
        return self

    def predict_proba(self, X: Any) -> np.ndarray:
        """Returns a column for each of ``classes_``. One whose rows all had no weight gets 0."""
        answers = self._answers(X)
        columns = [f"probability_{code}" for code in range(len(self.classes_))]
        return answers.reindex(columns=columns, fill_value=0.0).to_numpy(float, copy=True)

    def predict(self, X: Any) -> np.ndarray:
        """Returns the most likely classes, unless ``threshold`` or ``class_weight`` is given."""
        codes = self._answers(X)["prediction"].to_numpy(int)
        return self.classes_[codes]


class Regressor(RegressorMixin, _Network):
    """Predicts a number. For example ``Regressor(target_scale="log").fit(X, y)``."""

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Regressor:
        """Trains on the rows. Each member holds some out, to choose its best epoch."""
        labels = self._labels(y, float)
        self._train(self._frame(X, fits=True), labels, sample_weight, "regression")
        return self

    def predict(self, X: Any) -> np.ndarray:
        return self._answers(X)["prediction"].to_numpy(copy=True)
