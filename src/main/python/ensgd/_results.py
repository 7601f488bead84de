"""A result folder and its models."""
from __future__ import annotations

import html
import io
import os
import re
from pathlib import Path
from typing import Any, Sequence

import pandas as pd
from pyspark.sql import DataFrame, SparkSession

from ._call import PathLike, call, is_uri, location, save, scratch


def open(folder: PathLike, spark: SparkSession | None = None) -> Results:
    """Opens a folder in which a sweep has run, from Python, Java or the command line."""
    results = Results(location(folder), spark)
    results._read("ensgd.json")
    return results


class Results:
    """All that a result folder holds. In a notebook it shows itself as the report."""

    def __init__(self, folder: str, spark: SparkSession | None = None) -> None:
        self.folder = folder
        self._spark = spark

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each grid point: the mean, deviation and 95% interval over its seeds."""
        return self._table("summary")

    @property
    def trials(self) -> pd.DataFrame:
        """A row for each trial: its id, status, settings, scores and provenance."""
        return self._table("trials")

    @property
    def epochs(self) -> pd.DataFrame:
        """A row for each trial and epoch."""
        return self._table("epochs")

    def compare(self, by: str = "method", baseline: object = None) -> pd.DataFrame:
        """Tunes each value of a setting on validation, and tests it against the baseline."""
        words = ["compare", self.folder, f"--by={by}"]
        if baseline is not None:
            value = str(baseline).lower() if isinstance(baseline, bool) else baseline
            words.append(f"--baseline={value}")
        call(self._spark, {"action": "command", "words": words})
        return self._table("comparisons")

    @property
    def best(self) -> Model:
        """The first seed of the grid point with the best mean validation score."""
        return self.model("best")

    def model(self, trial_id: str) -> Model:
        """Returns a trial's model; the start of its id is enough."""
        request = {"action": "trial", "folder": self.folder, "trial": trial_id}
        return Model(self.folder, call(self._spark, request), self._spark)

    def report(self) -> str:
        """Rebuilds ``report.html``, and returns where it is."""
        call(self._spark, {"action": "command", "words": ["report", self.folder]})
        return f"{self.folder}/report.html"

    def _table(self, name: str) -> pd.DataFrame:
        return pd.read_parquet(io.BytesIO(self._read(f"{name}/{name}.parquet")))

    def _read(self, name: str) -> bytes:
        """Needs no JVM for a local file that is there."""
        file = Path(self.folder, name)
        if not is_uri(self.folder) and file.is_file():
            return file.read_bytes()
        return bytes(call(self._spark, {"action": "read", "folder": self.folder, "name": name}))

    def _repr_html_(self) -> str:
        page = html.escape(self._read("report.html").decode())
        style = "width: 100%; height: 40em; border: 0; background: white"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"ensgd.open({self.folder!r})"


class Model:
    """A trial's network at its best validation epoch, with its preprocessing."""

    def __init__(self, folder: str, trial_id: str, spark: SparkSession | None = None) -> None:
        self.folder = folder
        self.trial_id = trial_id
        self._spark = spark

    def predict(self, rows: pd.DataFrame | DataFrame | PathLike | Sequence[Any]) -> Any:
        """Returns ``prediction`` and ``probability_CLASS`` for each row.

        A Spark frame gets them as further columns. Anything else gives a pandas frame: a pandas
        frame, whose index is kept; a path; or a list of dicts, of texts or of image files' bytes.
        """
        if isinstance(rows, DataFrame):
            request = {"action": "frame", "folder": self.folder, "trial": self.trial_id}
            return DataFrame(call(rows.sparkSession, request, {"rows": rows}), rows.sparkSession)
        with scratch() as folder:
            if isinstance(rows, (str, os.PathLike)):
                return self._answers(location(rows), folder, None)
            frame = _as_frame(rows)
            saved = save(frame, os.path.join(folder, "rows.parquet"))
            return self._answers(saved, folder, saved).set_axis(frame.index)

    def _answers(self, rows: str, folder: str, hidden_file: str | None) -> pd.DataFrame:
        out = os.path.join(folder, "predictions.parquet")
        words = ["predict", self.folder, self.trial_id, rows, "--out", out]
        call(self._spark, {"action": "command", "words": words}, hidden_file=hidden_file)
        return _with_typed_classes(pd.read_parquet(out))

    def export(self, file: PathLike) -> None:
        """Writes the model, with its preprocessing, as a file whose name ends in ``.onnx``."""
        words = ["export", self.folder, self.trial_id, location(file)]
        call(self._spark, {"action": "command", "words": words})

    def __repr__(self) -> str:
        return f"ensgd.open({self.folder!r}).model({self.trial_id!r})"


def _as_frame(rows: Any) -> pd.DataFrame:
    if isinstance(rows, pd.DataFrame):
        return rows
    items = [rows] if isinstance(rows, (dict, bytes)) else rows
    first = next((item for item in items if isinstance(item, (str, bytes))), None)
    if first is None:
        return pd.DataFrame(items)
    return pd.DataFrame({"text" if isinstance(first, str) else "image": items})


def _with_typed_classes(answers: pd.DataFrame) -> pd.DataFrame:
    """Classes are stored as text; whole numbers and booleans should compare equal to the labels."""
    prefix = "probability_"
    classes = {name.removeprefix(prefix) for name in answers if name.startswith(prefix)}
    if classes == {"true", "false"}:
        return answers.assign(prediction=answers["prediction"] == "true")
    if classes and all(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", name) for name in classes):
        return answers.astype({"prediction": "int64"})
    return answers
