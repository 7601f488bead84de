"""Runs a sweep."""
from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Mapping, Union

import pandas as pd

from . import _spark
from ._call import PathLike, call, location, save, scratch
from ._errors import BadInput
from ._results import Results

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

Data = Union[pd.DataFrame, "DataFrame", PathLike]


def run(
    sweep: Mapping[str, Any] | PathLike,
    data: Data | None = None,
    label: str | None = None,
    out: PathLike | None = None,
    spark: SparkSession | None = None,
    *,
    validation: Data | None = None,
    test: Data | None = None,
    data_dir: PathLike | None = None,
    max_time: str | float | None = None,
    progress: bool = True,
    **dataset: Any,
) -> Results:
    """Trains the trials that the result folder lacks, and returns all that it holds.

    An interrupt makes the running trials checkpoint; the same call then resumes them.

    :param sweep: a sweep file, or a dict shaped like one
    :param data: a pandas or Spark frame, or a path, in place of the sweep's ``dataset``
    :param label: the column to predict
    :param out: the result folder; the default is ``results/NAME``
    :param spark: the session to use; the default is the running one, or else this machine's cores
    :param validation: rows in place of a split, given as ``data`` is
    :param test: likewise
    :param data_dir: where named data sets are
    :param max_time: seconds, or a text such as ``"30m"``, after which it checkpoints and returns
    :param dataset: more keys of ``dataset``, such as ``task="regression"`` or ``ignore=["id"]``
    """
    parts = {"train": data, "validation": validation, "test": test}
    given: dict[str, Any] = {part: rows for part, rows in parts.items() if rows is not None}
    if label is not None:
        dataset["label"] = label
    if data is None and (given or dataset):
        raise BadInput(f"{next(iter({**given, **dataset}))}= describes data=, which is missing")
    request = run_request(out, max_time)
    if data_dir is not None:
        request["data_dir"] = location(data_dir)
    are_paths = all(isinstance(rows, (str, os.PathLike)) for rows in given.values())
    frames = {}
    with scratch() as folder:
        for part, rows in given.items():
            name = "frame" if part == "train" else f"{part} frame"
            if are_paths:
                dataset[part] = location(rows)
                continue
            dataset["table" if part == "train" else part] = name
            if isinstance(rows, pd.DataFrame):
                request["files"][name] = save(rows, os.path.join(folder, part))
            elif _spark.is_frame(rows):
                frames[name] = rows
                spark = spark or rows.sparkSession
            else:
                raise BadInput(
                    f"the {part} data is a {type(rows).__name__}; give pandas or Spark frames,"
                    " or only paths"
                )
        if isinstance(sweep, Mapping):
            request["sweep"] = _with_dataset(sweep, dataset) if given else sweep
        else:
            request["file"] = location(sweep)
            request["dataset"] = dataset
        return Results(call(spark, request, frames, progress), spark)


def run_request(out: PathLike | None, max_time: str | float | None) -> dict[str, Any]:
    request: dict[str, Any] = {"action": "run", "here": os.getcwd(), "files": {}}
    if out is not None:
        request["out"] = location(out)
    if max_time is not None:
        request["max_time"] = duration(max_time)
    return request


def duration(time: str | float) -> str:
    return time if isinstance(time, str) else f"{time:.3f}s"


def _with_dataset(sweep: Mapping[str, Any], dataset: dict[str, Any]) -> dict[str, Any]:
    grids = sweep.get("grid") if isinstance(sweep.get("grid"), list) else [sweep.get("grid")]
    if any(isinstance(grid, Mapping) and "dataset" in grid for grid in grids or []):
        raise BadInput("the grid has a dataset of its own; remove it, or leave out data=")
    base = sweep.get("base") or {}
    if not isinstance(base, Mapping):
        raise BadInput('base must be a dict of settings, such as {"epochs": 10}')
    own = base.get("dataset")
    kept = own.items() if isinstance(own, Mapping) else ()
    places = ("format", "train", "validation", "test", "table", "source", "options")
    merged = {**{key: value for key, value in kept if key not in places}, **dataset}
    return {**sweep, "base": {**base, "dataset": merged}}
