"""Tunes a Python function."""
from __future__ import annotations

import inspect
import json
import os
import pickle
import re
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Mapping, Sequence

import cloudpickle

from . import _spark, _worker
from ._call import PathLike, call, location, scratch
from ._errors import BadInput
from ._fingerprint import Fingerprint
from ._results import Results
from ._run import duration, run_request

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_MOST_BYTES = 500 << 20


def tune(
    function: Callable[..., Any],
    space: Mapping[str, Any] | None = None,
    trials: int | None = None,
    *,
    minimize: str | Sequence[str] | None = None,
    maximize: str | Sequence[str] | None = None,
    grid: Mapping[str, Any] | Sequence[Mapping[str, Any]] | None = None,
    base: Mapping[str, Any] | None = None,
    name: str | None = None,
    out: PathLike | None = None,
    spark: SparkSession | None = None,
    inputs: Sequence[PathLike] = (),
    outputs: Sequence[PathLike] = (),
    env: Sequence[str] = (),
    timeout: str | float | None = None,
    max_time: str | float | None = None,
    progress: bool = True,
    **search: Any,
) -> Results:
    """Runs the trials of a function that the result folder lacks, and returns all that it holds.

    :param function: takes a dict of parameters and optionally a trial; returns a number or a dict
    :param space: the ranges to search
    :param trials: how many points to try
    :param minimize: a metric or several; the default is ``loss``. It ranks before ``maximize``.
    :param grid: values that are all tried, each with a search of its own
    :param base: parameters that every trial gets
    :param name: the sweep's; the default is the function's
    :param inputs: files and folders that the function reads, so that an edit starts anew
    :param timeout: the most time for one trial
    :param search: more keys of ``search``, such as ``sampler`` or ``halving``
    """
    _check(function)
    goals = {"minimize": minimize or (None if maximize else "loss"), "maximize": maximize}
    goals = {key: names for key, names in goals.items() if names}
    first: Any = next(iter(goals.values()))
    search = {"space": space, "trials": trials, **search}
    search = {key: value for key, value in search.items() if value is not None}
    function_name = re.sub(r"\W", "", getattr(function, "__name__", type(function).__name__))
    spark = _spark.session(spark)
    with scratch() as folder:
        shipped, identity = Path(folder, "function"), Path(folder, "fingerprint")
        metric = first if isinstance(first, str) else first[0]
        identity.write_text(_pack(function, metric, spark, shipped))
        objective = {
            "class": f"python:{function_name}",
            "files": [str(shipped)],
            "inputs": [str(identity), *_locations(inputs)],
            "outputs": _locations(outputs),
            "env": env,
            "timeout": timeout and duration(timeout),
            **goals,
        }
        sweep = {
            "name": name or function_name,
            "objective": {key: value for key, value in objective.items() if value},
            "base": base,
            "grid": grid,
            "search": search,
        }
        request = run_request(out, max_time)
        request["sweep"] = {key: value for key, value in sweep.items() if value}
        return Results(call(spark, request, show_progress=progress), spark)


def _locations(paths: Sequence[PathLike] | PathLike) -> list[str]:
    return [location(one) for one in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]


def _check(function: Any) -> None:
    try:
        inspect.signature(function).bind(*[None] * (1 + _worker.takes_trial(function)))
    except (TypeError, ValueError):
        raise BadInput(
            "tune needs a function such as 'def train(params)' or 'def train(params, trial)'"
        ) from None


def _pack(function: Any, metric: str, spark: SparkSession | None, folder: Path) -> str:
    """Writes all that a worker needs, and returns the function's fingerprint."""
    try:
        fingerprint = Fingerprint(function)
        pickled = _pickled(function, fingerprint)
    except (TypeError, RuntimeError, pickle.PicklingError) as error:
        raise BadInput(
            f"the function holds something that cannot be sent to a worker ({error});"
            " create that inside the function"
        ) from None
    if len(pickled) > _MOST_BYTES:
        raise BadInput(
            "the function captures over 500 MB; let it read the data from a file that the"
            " executors see, and name that under inputs="
        )
    # A pickle needs the cloudpickle that made it.
    shutil.copytree(
        os.path.dirname(cloudpickle.__file__),
        folder / "modules" / "cloudpickle",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    for path, source in fingerprint.sources.items():
        (folder / "modules" / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / "modules" / path).write_bytes(source)
    context: Any = spark and spark.sparkContext
    is_here = not context or context._jsc.isLocal()
    # Spark's own default, a bare python3, is seldom the Python that has the user's packages.
    has_own = not is_here and "PYSPARK_PYTHON" in os.environ
    paths = [os.path.abspath(entry) for entry in sys.path] if is_here else []
    driver = {"metric": metric, "folder": os.getcwd(), "path": paths}
    pythons = [context.pythonExec] if has_own else [sys.executable, "python3"]
    (folder / "pythons").write_text("\n".join(pythons), "utf-8")
    (folder / "driver.json").write_text(json.dumps(driver))
    (folder / "function.pickle").write_bytes(pickled)
    shutil.copy(_worker.__file__, folder / "worker.py")
    return fingerprint.hex


def _pickled(function: Any, fingerprint: Fingerprint) -> bytes:
    registered = cloudpickle.list_registry_pickle_by_value()
    ours = [module for module in fingerprint.modules if module.__name__ not in registered]
    for module in ours:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(function))
    finally:
        for module in ours:
            cloudpickle.unregister_pickle_by_value(module)
