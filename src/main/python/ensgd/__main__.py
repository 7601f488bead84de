"""The ``ensgd`` command."""
import os
import subprocess
import sys

from . import _jvm
from ._errors import EnsgdError

_OUR_STDERR = 3


def main() -> None:
    try:
        java = _jvm.command("org.ensgd.cli.Main", f"-Densgd.stderr={_OUR_STDERR}")
    except EnsgdError as missing:
        print(f"ensgd: {missing}", file=sys.stderr)
        sys.exit(2)
    # No flag stops this warning. Only the JVM's own words pass the filter.
    os.dup2(2, _OUR_STDERR)
    quiet = subprocess.Popen(
        ["sed", "/^WARNING: Using incubator modules/d"],
        stdin=subprocess.PIPE,
        stdout=2,
        start_new_session=True,
    )
    assert quiet.stdin
    os.dup2(quiet.stdin.fileno(), 2)
    os.execvpe(java[0], java + sys.argv[1:], _jvm.environment())


if __name__ == "__main__":
    main()
