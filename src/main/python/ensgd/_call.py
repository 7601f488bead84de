"""Runs one request in the JVM, and turns what it reports into progress, warnings and exceptions."""
from __future__ import annotations

import contextlib
import html
import json
import os
import re
import signal
import sys
import tempfile
import threading
import time
import warnings
from typing import TYPE_CHECKING, Any, Iterator, Mapping, Union

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from . import _jvm, _spark
from ._errors import BadInput, EnsgdError, EnsgdWarning

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

PathLike = Union[str, "os.PathLike[str]"]

_BAD_INPUT = 2


def location(path: PathLike) -> str:
    """Returns a URI as it is, and a path in full: the JVM does not follow ``os.chdir``."""
    text = os.fspath(path)
    return text if is_uri(text) else os.path.abspath(os.path.expanduser(text))


def is_uri(text: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+.-]+:/", text) is not None


@contextlib.contextmanager
def scratch() -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="ensgd-") as folder:
        yield folder


def save(frame: pd.DataFrame, file: str) -> str:
    """Writes a frame without its index as Parquet. A column of mixed types becomes text."""
    columns = []
    for _, column in frame.items():
        if column.dtype == "category" and column.cat.categories.dtype.kind == "O":
            # Parquet has no category of intervals, as pd.cut makes, or of mixed types.
            column = column.astype(object).map(str, na_action="ignore").astype("category")
        try:
            columns.append(pa.array(column, from_pandas=True))
        except (pa.ArrowException, OverflowError):
            texts = column.astype(object).map(str, na_action="ignore")
            columns.append(pa.array(texts, pa.string(), from_pandas=True))
    pq.write_table(pa.table(columns, names=[str(name) for name in frame.columns]), file)
    return file


def call(
    spark: SparkSession | None,
    request: Mapping[str, Any],
    frames: Mapping[str, Any] | None = None,
    show_progress: bool = False,
    hidden_file: str | None = None,
) -> Any:
    """Returns the result of ``org.ensgd.cli.PythonCall``, from the session or our own JVM.

    Messages call ``hidden_file`` a frame.
    """
    joined: Any = _spark.session(spark)
    if joined is None:
        poll = _jvm.start(_json(request), needs_environment=request["action"] == "run")
        return _await(poll, show_progress, hidden_file)
    java_frames = {name: frame._jdf for name, frame in (frames or {}).items()}
    running = joined._jvm.org.ensgd.cli.PythonCall.start(_json(request), java_frames)
    result = _await(lambda stop: json.loads(running.poll(stop)), show_progress, hidden_file)
    return running.frame() if result is None else result


def call_here(
    request: Mapping[str, Any], hidden_file: str | None = None, unwanted: str | None = None
) -> Any:
    """Like ``call``, but never in a session. It drops the warnings that match ``unwanted``."""
    poll = _jvm.start(_json(request), needs_environment=False)
    return _await(poll, False, hidden_file, unwanted)


def _json(request: Mapping[str, Any]) -> str:
    return json.dumps(request, default=_plain)


def _await(
    poll: _jvm.Poll, show_progress: bool, hidden_file: str | None, unwanted: str | None = None
) -> Any:
    bar = _Bar() if show_progress else None
    error = ""
    state: dict[str, Any] = {"exit": None}
    with _interrupts() as interrupted, contextlib.ExitStack() as leaving:
        # A warning that is turned into an error must not leave a run behind.
        leaving.callback(lambda: _stop(poll, state))
        while True:
            state = poll(interrupted.is_set())
            for failure in state["failures"]:
                warnings.warn(failure, EnsgdWarning, _users_level())
            printed = state["messages"]
            printed = printed.replace(hidden_file, "the frame") if hidden_file else printed
            for line in printed.splitlines():
                if line.startswith("warning: "):
                    text = line.removeprefix("warning: ")
                    if not (unwanted and re.search(unwanted, text)):
                        warnings.warn(text, EnsgdWarning, _users_level())
                elif error or not line.startswith("Spark UI: "):
                    error += line.removeprefix("error: ") + "\n"
            if bar and "progress" in state:
                bar.show(state["share"], state["progress"], "exit" in state)
            if "exit" in state:
                break
    if interrupted.is_set():
        raise KeyboardInterrupt(error.strip())
    if state["exit"] != 0:
        raise (BadInput if state["exit"] == _BAD_INPUT else EnsgdError)(error.strip())
    return state["result"]


def _stop(poll: _jvm.Poll, last_state: Mapping[str, Any]) -> None:
    if "exit" not in last_state:
        with contextlib.suppress(EnsgdError):
            poll(True)


def _users_level() -> int:
    """Returns the caller's stack level that is the first outside this package."""
    level = 1
    while sys._getframe(level).f_globals.get("__package__") == __package__:
        level += 1
    return level


def _plain(value: Any) -> Any:
    """Spells what JSON lacks: NumPy's numbers and arrays, ranges and paths."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    fix = "pass it to ensgd.tune" if callable(value) else "use numbers, text and lists"
    raise BadInput(f"a sweep cannot hold a {type(value).__name__}; {fix}")


@contextlib.contextmanager
def _interrupts() -> Iterator[threading.Event]:
    """Notes the first interrupt and raises the second. PySpark's handler would cancel all jobs."""
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return

    def note(*_: Any) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt
        interrupted.set()

    before = signal.signal(signal.SIGINT, note)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


class _Bar:
    """A bar in a notebook, one live line on a terminal, and a line now and then in a log."""

    _LOG_SECONDS = 30

    def __init__(self) -> None:
        ipython = sys.modules.get("IPython")
        self._in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
        self._display: Any = None
        self._shown = ""
        self._logged = time.monotonic()

    def show(self, share: float, text: str, is_last: bool) -> None:
        if text == self._shown and not is_last:
            return
        self._shown = text
        if self._in_notebook:
            from IPython.display import display

            bar = f'<progress value="{share:.3f}"></progress> {html.escape(text)}'
            content = {"text/html": bar, "text/plain": text}
            if self._display is None:
                self._display = display(content, raw=True, display_id=True)
            else:
                self._display.update(content, raw=True)
        elif sys.stderr.isatty():
            print(f"\r\x1b[K{text}", end="\n" if is_last else "", file=sys.stderr, flush=True)
        elif is_last or time.monotonic() - self._logged > self._LOG_SECONDS:
            self._logged = time.monotonic()
            print(text, file=sys.stderr)
