"""A build backend for pip (PEP 517) that has Maven build the wheel."""
from __future__ import annotations

import shutil
import subprocess
from pathlib import Path


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None
) -> str:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("Building ensgd needs Maven and a JDK 17 or later; or install its wheel.")
    quickly = ["--batch-mode", "--no-transfer-progress", "-Dquick", "-Dmaven.test.skip"]
    if subprocess.run([maven, *quickly, "-Pwheel", "package"]).returncode != 0:
        raise SystemExit("Maven could not build ensgd; its output is above.")
    (wheel,) = Path("target").glob("ensgd-*.whl")
    shutil.copy(wheel, wheel_directory)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise SystemExit("ensgd has no source distribution; build its wheel.")
