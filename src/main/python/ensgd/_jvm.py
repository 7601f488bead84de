"""The package's own JVM, for work without a Spark session. It borrows only Spark's libraries."""
from __future__ import annotations

import contextlib
import functools
import hashlib
import importlib.util
import itertools
import json
import locale
import os
import re
import shutil
import subprocess
import tempfile
import threading
import weakref
from pathlib import Path
from typing import Any, Callable

from ._errors import EnsgdError

#: The jar that the package runs.
JAR = str(Path(__file__).resolve().with_name("ensgd.jar"))

#: Waits a moment and returns a call's state. Its argument asks the call to stop.
Poll = Callable[[bool], "dict[str, Any]"]


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    return os.path.join(home, "bin", "java") if home else "java"


@functools.lru_cache
def _version(java: str) -> int:
    try:
        printed = subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    except OSError:
        printed = ""
    version = re.search(r'version "(\d+)', printed)
    if not version or int(version[1]) < 17:
        raise EnsgdError(f"'{java}' is no Java 17 or later; install one, or set JAVA_HOME")
    return int(version[1])


def kernel_flags(only_here: bool = False) -> list[str]:
    """Returns the flags with which the kernels run at full speed, from ``kernel.options``.

    With ``only_here`` it adds those that other machines' processors may not take.
    """
    cpu = Path("/proc/cpuinfo")
    met = {
        "": True,
        "avx512": only_here and cpu.exists() and "avx512vl" in cpu.read_text(),
        "jdk18+": _version(_java()) > 17,
    }
    lines = Path(JAR).with_name("kernel.options").read_text().splitlines()
    listed = (line.partition(" ") for line in lines if line.startswith("-"))
    return [flag for flag, _, condition in listed if met[condition]]


def _spark_jars() -> Path:
    pyspark = importlib.util.find_spec("pyspark")
    homes = [os.environ.get("SPARK_HOME"), pyspark and os.path.dirname(pyspark.origin or "")]
    for home in homes:
        if home and Path(home, "jars").is_dir():
            return Path(home, "jars")
    raise EnsgdError(
        "Spark's libraries are missing; run 'pip install pyspark', or set SPARK_HOME to a Spark"
        " 3.5 or 4"
    )


def command(main_class: str, *flags: str) -> list[str]:
    """Returns the words that start a JVM. Its heap is Java's default, which heeds a container."""
    if not os.path.exists(JAR):
        raise EnsgdError(f"{JAR} is missing; install the wheel that 'mvn package' builds")
    more = [os.environ.get(name) for name in ("ENSGD_CLASSPATH", "HADOOP_CONF_DIR")]
    java = [_java(), f"@{Path(JAR).with_name('jvm.options')}"]
    jars = os.pathsep.join([str(_spark_jars().resolve() / "*"), JAR])
    return [
        *java, *kernel_flags(only_here=True), *_class_archive(java, jars), *flags,
        *os.environ.get("ENSGD_JAVA_OPTS", "").split(),
        "-cp", os.pathsep.join([jars, *filter(None, more)]), main_class,
    ]


def _class_archive(java: list[str], jars: str) -> list[str]:
    """Returns the flags for the archive of classes that speeds up a start, once there is one.

    The first start of an installation has ``org.ensgd.cli.ClassArchive`` make it in the background.
    """
    if os.environ.get("ENSGD_CLASS_ARCHIVE") == "off":
        return []
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("ENSGD_CACHE") or Path(caches, "ensgd"), "classes").absolute()
    archive = folder / f"{hashlib.sha256(os.fsencode(JAR)).hexdigest()[:16]}.jsa"
    program = os.path.realpath(shutil.which(java[0]) or java[0])
    installation = json.dumps([JAR, jars, *map(os.path.getmtime, (JAR, program))])
    with contextlib.suppress(OSError, ValueError):
        folder.mkdir(parents=True, exist_ok=True)
        notes = {note.with_suffix(""): note.read_text() for note in folder.glob("*.jsa.for")}
        if notes.get(archive) == installation:
            return [f"-XX:SharedArchiveFile={archive}", "-Xlog:cds*=off"]
        for other, note in notes.items():
            if note and not os.path.exists(json.loads(note)[0]):  # It was uninstalled.
                other.unlink(missing_ok=True)
                Path(f"{other}.for").unlink()
        subprocess.run(
            ["sh", "-c", 'nice "$@" </dev/null >/dev/null 2>&1 &', "sh", *java, "-cp", jars,
             "org.ensgd.cli.ClassArchive", str(archive), installation],
            env=environment(), start_new_session=True,
        )
    return []


def environment() -> dict[str, str]:
    """In an ASCII locale Java cannot open a path with other letters. Trials get it back."""
    variables = dict(os.environ)
    if locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX"):
        before = "=" + variables["LC_ALL"] if "LC_ALL" in variables else ""
        variables.update(LC_ALL="C.UTF-8", ENSGD_WAS_LC_ALL=before)
    return variables


class _Server:
    """A running ``org.ensgd.cli.PythonServer``. It ends when its input closes."""

    def __init__(self) -> None:
        logging = Path(JAR).with_name("log4j2.properties").as_uri()
        self.pid = os.getpid()
        self.environment = environment()
        self._lock = threading.Lock()
        self._ids = itertools.count()
        self._errors = tempfile.TemporaryFile()
        # In a session of its own, Ctrl-C reaches only Python, which then asks for a checkpoint.
        self.process: Any = subprocess.Popen(
            command("org.ensgd.cli.PythonServer", f"-Dlog4j2.configurationFile={logging}"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=self.environment,
            start_new_session=True,
        )
        weakref.finalize(self, _end, self.process, self._errors, self.pid)

    def start(self, request: str) -> Poll:
        message: dict[str, Any] = {"id": next(self._ids), "start": request}

        def poll(stop: bool) -> dict[str, Any]:
            line = json.dumps({**message, "stop": stop})
            message.pop("start", None)
            return self._ask(line)

        return poll

    def _ask(self, line: str) -> dict[str, Any]:
        with self._lock:
            try:
                with contextlib.suppress(BrokenPipeError):
                    self.process.stdin.write(line.encode() + b"\n")
                    self.process.stdin.flush()
                for answer in self.process.stdout:
                    # The JVM prints its own warnings there too.
                    if answer.startswith(b"{"):
                        return dict(json.loads(answer))
            except KeyboardInterrupt:
                # An answer is still due, and the next call would take it for its own.
                self.process.kill()
                self.process.wait()
                raise
            self._errors.seek(0)
            printed = self._errors.read()[-2000:].decode(errors="replace")
            raise EnsgdError(f"the JVM ended with code {self.process.wait()}: {printed}")


def _end(process: Any, errors: Any, owner: int) -> None:
    if os.getpid() == owner:
        with contextlib.suppress(BrokenPipeError, subprocess.TimeoutExpired):
            process.stdin.close()
            process.wait(timeout=2)
        process.stdout.close()
        errors.close()


_server: _Server | None = None
_starting = threading.Lock()


def start(request: str, needs_environment: bool) -> Poll:
    """Starts a call. A JVM cannot change its environment, so one that must see it may be new."""
    global _server
    with _starting:
        if (
            _server is None
            or _server.pid != os.getpid()
            or _server.process.poll() is not None
            or (needs_environment and _server.environment != environment())
        ):
            _server = _Server()
        return _server.start(request)
