"""What install.bat runs, as a script, with a Python that has no packages yet."""

import io
import sys
from pathlib import Path


def main() -> int:
    sys.path.insert(0, str(Path(__file__).resolve().parents[4]))
    from xl_fatigue.hosts.excel.setup.installer import install
    from xl_fatigue.text import Refusal

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return 0 if install(print) else 1
    except Refusal as refusal:
        print(refusal)
        return 2


if __name__ == "__main__":
    sys.exit(main())
