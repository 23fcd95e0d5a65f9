"""Set Millwright up if need be, and start it: `python scripts/run.py [millwright arguments]`."""

import os
import signal
import subprocess
import sys

from environment import PYTHON, ROOT, prepare


def main() -> int:
    prepare(window=any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")))
    command = [str(PYTHON), str(ROOT / "main.py"), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # Ctrl+C is the program's to handle: it keeps the best plan so far.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
