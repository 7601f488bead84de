"""A hash of all that a function does, which is the same in every interpreter.

A pickle will not do: it holds file names, line numbers, addresses and the order of sets. The user's
own code counts by its content, and an installed library's by its name.
"""
from __future__ import annotations

import contextlib
import copyreg
import dis
import functools
import hashlib
import importlib.util
import os
import sys
import sysconfig
import types
from pathlib import Path
from typing import Any, Iterable, Iterator

import cloudpickle

from ._errors import BadInput

_PLAIN = (type(None), bool, int, float, complex, str, type(Ellipsis), range)
_LIBRARIES = ("ensgd", "py4j", "pyspark")
_HEAP_TYPE = 1 << 9  # A class without this flag is compiled, and may have no importable name.
_GLOBAL_READS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")

#: What Python notes on a class, partly on first use.
_BOOKKEEPING = (
    "__dict__", "__doc__", "__firstlineno__", "__module__", "__slotnames__", "__weakref__",
    "_abc_impl",
)


def _is_users_file(name: str, path: str) -> bool:
    return (
        name.partition(".")[0] not in _LIBRARIES
        and (os.path.isdir(path) or (path.endswith(".py") and os.path.isfile(path)))
        and not {"site-packages", "dist-packages"} & set(Path(path).parts)
        and not Path(path).resolve().is_relative_to(Path(sysconfig.get_path("stdlib")).resolve())
    )


def _is_users(module: types.ModuleType) -> bool:
    path: Any = vars(module).get("__file__") or next(iter(vars(module).get("__path__", ())), "")
    return module.__name__ == "__main__" or _is_users_file(module.__name__, path)


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


class Fingerprint:
    """Walks from a function through its globals, closure and defaults."""

    def __init__(self, function: object) -> None:
        #: The user's modules that the function refers to, which must be pickled by value.
        self.modules: set[types.ModuleType] = set()
        #: The user's files that it imports while it runs, by their path below ``sys.path``.
        self.sources: dict[str, bytes] = {}
        self._imported: set[str] = set()
        self._seen: dict[int, tuple[object, bytes]] = {}
        self._open: dict[int, int] = {}
        walked = self._of(function)
        self.hex = self._all([walked, sorted(self.sources.items())]).hex()

    def _all(self, parts: Iterable[object]) -> bytes:
        digest = hashlib.sha256()
        for part in parts:
            digest.update(self._of(part))
        return digest.digest()

    def _of(self, value: Any) -> bytes:
        if type(value) in _PLAIN:
            return hashlib.sha256(ascii(value).encode()).digest()
        if type(value) in (bytes, bytearray):
            return hashlib.sha256(b"bytes" + hashlib.sha256(value).digest()).digest()
        if id(value) in self._open:
            return self._of(f"cycle {len(self._open) - self._open[id(value)]}")
        if id(value) not in self._seen:
            self._open[id(value)] = len(self._open)
            digest = self._all([type(value).__name__, *self._parts(value)])
            del self._open[id(value)]
            # Kept alive, or another object could get its id.
            self._seen[id(value)] = value, digest
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> Iterable[object]:
        if type(value) in (list, tuple):
            return list(value)
        if type(value) in (dict, types.MappingProxyType):
            return [part for item in value.items() for part in item]
        if type(value) in (set, frozenset):
            return sorted(map(self._of, value))
        if isinstance(value, types.ModuleType):
            names = self._names(vars(value)) if self._by_value(value) else []
            return [value.__name__, *names]
        if isinstance(value, (types.FunctionType, type)) and self._is_installed(value):
            return [value.__module__, value.__qualname__]
        if isinstance(value, types.FunctionType):
            return self._function(value)
        if isinstance(value, type):
            members = {key: one for key, one in vars(value).items() if key not in _BOOKKEEPING}
            return [value.__qualname__, type(value), value.__bases__, sorted(members.items())]
        if isinstance(value, types.CodeType):
            return [
                value.co_code, value.co_consts, value.co_names, value.co_varnames,
                value.co_freevars, value.co_argcount, value.co_kwonlyargcount,
                getattr(value, "co_exceptiontable", b""),
            ]
        if isinstance(value, (staticmethod, classmethod)):
            return [value.__func__]
        if isinstance(value, property):
            return [value.fget, value.fset, value.fdel]
        if isinstance(value, functools.cached_property):
            return [value.func]
        if isinstance(value, types.MethodType):
            return [value.__func__, value.__self__]
        torch = sys.modules.get("torch")
        if torch and isinstance(value, torch.Tensor) and value.layout == torch.strided:
            raw = value.detach().cpu().clone(memory_format=torch.contiguous_format).view(-1)
            content = raw.view(torch.uint8).numpy().tobytes()
            return [str(value.dtype), tuple(value.shape), value.requires_grad, content]
        return self._reduced(value)

    def _by_value(self, module: types.ModuleType) -> bool:
        if not _is_users(module):
            return False
        if module.__name__ != "__main__":
            self.modules.add(module)
        return True

    def _is_installed(self, value: Any) -> bool:
        found: Any = sys.modules.get(value.__module__)
        if found is None or self._by_value(found):
            return False
        if isinstance(value, type) and not value.__flags__ & _HEAP_TYPE:
            return True
        for name in value.__qualname__.split("."):
            found = getattr(found, name, None)
        return found is value

    def _names(self, namespace: dict[str, Any], used: Iterable[str] | None = None) -> list[object]:
        names = [name for name in namespace if name[:2] != "__"] if used is None else used
        parts: list[object] = []
        for name in sorted(set(names) & namespace.keys() - {"__file__", "__name__"}):
            try:
                parts += [name, self._of(namespace[name])]
            except (TypeError, RuntimeError) as error:
                raise BadInput(
                    f"the function uses '{name}', which cannot be sent to a worker ({error});"
                    " create it inside the function"
                ) from None
        return parts

    def _function(self, function: types.FunctionType) -> list[object]:
        code = function.__code__
        self._follow_imports(code, function.__globals__.get("__package__"))
        used = [one.argval for one in _instructions(code) if one.opname in _GLOBAL_READS]
        captured, empty = {}, types.CellType()
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            if cell != empty:
                captured[name] = cell.cell_contents
        return [
            code, function.__defaults__, function.__kwdefaults__, vars(function),
            *self._names(function.__globals__, used), *self._names(captured, captured),
        ]

    def _follow_imports(self, code: types.CodeType, package: str | None) -> None:
        names = {one.argval for one in _instructions(code) if one.opname == "IMPORT_NAME"}
        # A relative import names a part of the function's own package.
        for name in sorted(names | {package} if names and package else names):
            top = name.partition(".")[0]
            if not top or top == "__main__" or top in self._imported:
                continue
            self._imported.add(top)
            try:
                spec = importlib.util.find_spec(top)
            except ValueError:
                continue
            places = spec and (spec.submodule_search_locations or [spec.origin or ""])
            for place in (Path(one) for one in places or () if _is_users_file(top, one) and one):
                for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
                    self._add_source(file, file.relative_to(place.parent))

    def _add_source(self, file: Path, name: Path) -> None:
        if file.is_dir() or any(part[0] == "." or part == "__pycache__" for part in name.parts):
            return
        self.sources[str(name)] = file.read_bytes()
        if file.suffix == ".py":
            # Bad syntax fails the trial, if that imports the file.
            with contextlib.suppress(SyntaxError):
                self._follow_imports(compile(self.sources[str(name)], file, "exec"), None)

    def _reduced(self, value: Any) -> list[object]:
        reducer: Any = copyreg.dispatch_table.get(type(value))
        try:
            reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        except TypeError:
            return [cloudpickle.dumps(value)]
        if isinstance(reduced, str):
            return [reduced, getattr(value, "__wrapped__", None)]
        # The fourth and fifth part are iterators over items.
        return [list(one) if at in (3, 4) and one else one for at, one in enumerate(reduced)]
