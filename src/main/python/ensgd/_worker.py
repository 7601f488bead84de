"""Runs one function's trials for ``PythonWorker.java``, as a script in the shipped folder.

It imports nothing of ensgd, which an executor need not have.
"""
from __future__ import annotations

import faulthandler
import inspect
import json
import os
import pickle
import sys
import traceback
from pathlib import Path
from typing import Any, Mapping


class _Paused(BaseException):
    """Ends a trial that is paused or pruned. ``except Exception`` lets it pass."""


class _Channel:
    """Takes over standard input and output, so that the function cannot disturb them."""

    def __init__(self) -> None:
        self._requests = os.fdopen(os.dup(0), "rb")
        self._answers = os.fdopen(os.dup(1), "w")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

    def send(self, **message: object) -> None:
        print(json.dumps(message), file=self._answers, flush=True)

    def receive(self) -> Any:
        line = self._requests.readline()
        if not line:
            os._exit(0)
        return json.loads(line)

    def ask(self, **message: object) -> str:
        self.send(**message)
        answer = self.receive()
        if answer is None:
            raise _Paused
        return str(answer)


class Trial:
    """What a function with a second argument gets."""

    def __init__(self, trial_id: str, channel: _Channel) -> None:
        self.id = trial_id
        self._channel = channel

    def report(self, **metrics: Any) -> None:
        """Reports an epoch. What is no single number is passed over."""
        numbers = {name: _number(value) for name, value in metrics.items()}
        self._channel.ask(report={name: one for name, one in numbers.items() if one is not None})

    @property
    def checkpoint(self) -> Path:
        """Where to save the state before a report, and to look for it at the start."""
        return Path(self._channel.ask(folder="checkpoint"))

    @property
    def artifacts(self) -> Path:
        """Where to write the files to keep."""
        return Path(self._channel.ask(folder="artifacts"))


def _number(value: Any) -> float | None:
    if isinstance(value, (bool, str, bytes)):
        return None
    try:
        return float(value.item() if hasattr(value, "item") else value)
    except (TypeError, ValueError, RuntimeError):
        return None


def takes_trial(function: Any) -> bool:
    """A second argument with a default is the function's own business, unless it is ``trial``."""
    second = list(inspect.signature(function).parameters.values())[1:2]
    return any(
        one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD)
        and (one.default is one.empty or one.name == "trial")
        for one in second
    )


def _attempt(pickled: bytes, metric: str, parameters: Any, trial: Trial) -> None:
    # Loaded anew, so that what one trial does to captured objects does not reach the next.
    function = pickle.loads(pickled)
    result = function(parameters, trial) if takes_trial(function) else function(parameters)
    if isinstance(result, Mapping):
        trial.report(**result)
    elif _number(result) is not None:
        trial.report(**{metric: result})
    elif result is not None:
        raise TypeError(f"the function returned a {type(result).__name__}, not a number or a dict")


def main() -> None:
    channel = _Channel()
    faulthandler.enable()
    here = Path(__file__).parent
    driver = json.loads((here / "driver.json").read_text())
    sys.path[:1] = [str(here / "modules"), *driver["path"]]
    folder = driver["folder"] if os.path.isdir(driver["folder"]) else os.getcwd()
    pickled = (here / "function.pickle").read_bytes()
    while True:
        request = channel.receive()
        if request is None:  # A pause that came after the trial's end.
            continue
        end = "done"
        try:
            os.chdir(folder)
            trial = Trial(request["id"], channel)
            _attempt(pickled, driver["metric"], request["parameters"], trial)
        except _Paused:
            pass
        except BaseException as error:
            frames = traceback.extract_tb(error.__traceback__)
            traceback.print_exc(limit=min(-1, 2 - len(frames)))
            kinds: dict[type, str] = {ModuleNotFoundError: "import", MemoryError: "memory"}
            end = next((kinds[kind] for kind in kinds if isinstance(error, kind)), "error")
        channel.send(end=end)


if __name__ == "__main__":
    main()
