"""A result folder and its models."""
from __future__ import annotations

import base64
import html
import io
import json
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any, Sequence

import pandas as pd

from . import _spark
from ._call import PathLike, call, is_uri, location, save, scratch
from ._errors import BadInput

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


def open(folder: PathLike, spark: SparkSession | None = None) -> Any:
    """Returns the ``Results`` of a result folder, or the ``Model`` of an ONNX export."""
    place = location(folder)
    if place.lower().endswith(".onnx") and not os.path.isdir(place):
        return Model(place, call(spark, {"action": "export", "model": [place]}), spark, True)
    results = Results(place, spark)
    results._read("ensgd.json")
    return results


class Results:
    """All that a result folder holds. In a notebook it shows itself as the report."""

    def __init__(self, folder: str, spark: SparkSession | None = None) -> None:
        self.folder = folder
        self._spark = spark

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each configuration: the mean, deviation and 95% interval over its seeds."""
        return self._table("summary")

    @property
    def trials(self) -> pd.DataFrame:
        """A row for each trial: its id, status, settings, scores and provenance."""
        return self._table("trials")

    @property
    def epochs(self) -> pd.DataFrame:
        """A row for each trial and epoch."""
        return self._table("epochs")

    def compare(self, by: str | None = None, baseline: object = None) -> pd.DataFrame:
        """Tunes each value of a setting on validation, and tests it against the baseline."""
        words = ["compare", self.folder, *([f"--by={by}"] if by else [])]
        if baseline is not None:
            value = str(baseline).lower() if isinstance(baseline, bool) else baseline
            words.append(f"--baseline={value}")
        call(self._spark, {"action": "command", "words": words})
        return self._table("comparisons")

    @property
    def best(self) -> Model:
        """The first seed of the configuration with the best mean validation score."""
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
        request = {"action": "read", "folder": self.folder, "name": name}
        return base64.b64decode(call(self._spark, request))

    def _repr_html_(self) -> str:
        page = html.escape(self._read("report.html").decode())
        style = "width: 100%; height: 40em; border: 0; background: white"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"ensgd.open({self.folder!r})"


class Model:
    """A trial: its network at the best validation epoch, or what your own objective left."""

    def __init__(
        self, folder: str, trial_id: str, spark: SparkSession | None = None, is_export: bool = False
    ) -> None:
        self.folder = folder
        self.trial_id = trial_id
        self._spark = spark
        self._words = [folder] if is_export else [folder, trial_id]

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles as a reference to its files. A ``Classifier`` pickles with its weights."""
        return Model, (self.folder, self.trial_id, None, len(self._words) == 1)

    @property
    def params(self) -> dict[str, Any]:
        """The parameters of a trial of your own objective, with their types."""
        return dict(json.loads(self._own_row()["parameters"]))

    @property
    def artifacts(self) -> Path | str:
        """The folder of the files that a trial of your own objective kept; in a URI, its text."""
        self._own_row()
        place = f"{self.folder}/artifacts/{self.trial_id}"
        return place if is_uri(place) else Path(place)

    def _own_row(self) -> pd.Series:
        if len(self._words) > 1:
            trials = Results(self.folder, self._spark).trials.set_index("trial_id")
            if "parameters" in trials:
                return trials.loc[self.trial_id]
        raise BadInput("this is a built-in network; its settings are columns of results.trials")

    def predict(self, rows: pd.DataFrame | DataFrame | PathLike | Sequence[Any]) -> Any:
        """Returns ``prediction`` and ``probability_CLASS`` for each row.

        A Spark frame gets them as further columns. Anything else gives a pandas frame: a pandas
        frame, whose index is kept; a path; or a list of dicts, of texts or of image files' bytes.
        """
        if _spark.is_frame(rows):
            from pyspark.sql import DataFrame

            session = getattr(rows, "sparkSession")
            request = {"action": "frame", "model": self._words}
            return DataFrame(call(session, request, {"rows": rows}), session)
        with scratch() as folder:
            if isinstance(rows, (str, os.PathLike)):
                return self._answers(location(rows), folder, None)
            frame = _as_frame(rows)
            saved = save(frame, os.path.join(folder, "rows.parquet"))
            return self._answers(saved, folder, saved).set_axis(frame.index)

    def _answers(self, rows: str, folder: str, hidden_file: str | None) -> pd.DataFrame:
        out = os.path.join(folder, "predictions.parquet")
        words = ["predict", *self._words, rows, "--out", out]
        call(self._spark, {"action": "command", "words": words}, hidden_file=hidden_file)
        return _with_typed_classes(pd.read_parquet(out))

    def export(self, file: PathLike) -> None:
        """Writes the model, with its preprocessing, as a file whose name ends in ``.onnx``."""
        if len(self._words) == 1:
            raise BadInput(f"{self.folder} is an export already; copy that file")
        words = ["export", self.folder, self.trial_id, location(file)]
        call(self._spark, {"action": "command", "words": words})

    def __repr__(self) -> str:
        opened = f"ensgd.open({self.folder!r})"
        return opened if len(self._words) == 1 else f"{opened}.model({self.trial_id!r})"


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
