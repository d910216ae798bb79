"""The `dioid` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on the process's arguments, and returns its exit status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["dioid", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
