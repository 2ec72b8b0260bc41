"""The batch files in the installation's folder, for users who have no command line."""

from pathlib import Path

from xl_fatigue.files import writing
from xl_fatigue.hosts.excel import layout

# A running Python cannot delete itself. It leaves this file in the runtime, and its launcher finishes.
UNINSTALLED = "uninstalled"

_COMMANDS = {"xl-fatigue.bat": "%*", "doctor.bat": "doctor", "uninstall.bat": "uninstall"}
NAMES = tuple(_COMMANDS)


def write_launchers(home: Path) -> None:
    for name, arguments in _COMMANDS.items():
        path, content = home / name, _launcher(arguments).encode("ascii")
        # It may be the one that is running.
        if not path.is_file() or path.read_bytes() != content:
            with writing(path, replace=True) as draft:
                draft.write_bytes(content)


def _launcher(arguments: str) -> str:
    double_clicked = arguments != "%*"
    runtime = f"%~dp0{layout.RUNTIME_NAME}"
    lines = [
        "@echo off",
        "setlocal DisableDelayedExpansion",
        *(['cd /d "%~dp0.."'] if double_clicked else []),
        f'"{runtime}\\Scripts\\python.exe" -I -m xl_fatigue {arguments}',
        "set code=%errorlevel%",
        *(["pause"] if double_clicked else []),
        f'if not exist "{runtime}\\{UNINSTALLED}" exit /b %code%',
        f'rmdir /s /q "{runtime}"',
        # One line, since cmd reads a batch file as it goes. A user's own files keep the folder in place.
        " & ".join([*(f'del "%~dp0{name}"' for name in NAMES), 'rmdir "%~dp0" 2>nul', "exit /b 0"]),
    ]
    return "\r\n".join(lines) + "\r\n"
