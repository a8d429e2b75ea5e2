"""The project's `.venv`: made and filled once, and again when pyproject.toml changes.

This runs before anything is installed, maybe on an old Python: standard library only.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
OLDEST_PYTHON = (3, 11)


def say(message: str) -> None:
    """Standard output is kept for the results of the command that follows."""
    print(message, file=sys.stderr, flush=True)


def succeeds(command: list[str], **variables: str) -> bool:
    environment = {**os.environ, **variables}
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=environment)
    return done.returncode == 0


def program(name: str) -> str:
    return str(VENV / "Scripts" / f"{name}.exe" if os.name == "nt" else VENV / "bin" / name)


def prepare(extras: list[str]) -> None:
    stamps = [VENV / f"installed-{part}" for part in ["project", *extras]]
    fingerprint = _fingerprint()
    if Path(program("python")).exists() and all(_holds(stamp, fingerprint) for stamp in stamps):
        return
    if not _has_pip():
        _create()
    _install(extras)
    for stamp in stamps:
        stamp.write_text(fingerprint)


def hand_over(command: list[str]) -> NoReturn:
    # On Windows, exec returns to the shell at once and loses the exit status.
    if os.name == "nt":
        sys.exit(subprocess.run(command).returncode)
    os.execv(command[0], command)


def _fingerprint() -> str:
    """The folder counts too, since an installation holds absolute paths."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()


def _holds(stamp: Path, fingerprint: str) -> bool:
    return stamp.is_file() and stamp.read_text() == fingerprint


def _has_pip() -> bool:
    python = program("python")
    check = [python, "-m", "pip", "--version"]
    return Path(python).exists() and subprocess.run(check, capture_output=True).returncode == 0


def _create() -> None:
    python = _recent_python()
    say(f"Creating {VENV}")
    # One that works and only lacks pip, as other tools make them, keeps its packages.
    options = [] if Path(program("python")).exists() else ["--clear"]
    if not succeeds([python, "-m", "venv", *options, str(VENV)]):
        sys.exit(
            "Python could not create a virtual environment. On Debian and Ubuntu, first run:\n"
            "  sudo apt-get install python3-venv"
        )


def _recent_python() -> str:
    if sys.version_info[:2] >= OLDEST_PYTHON:
        return sys.executable
    for minor in range(OLDEST_PYTHON[1], OLDEST_PYTHON[1] + 10):
        if python := shutil.which(f"python3.{minor}"):
            return python
    sys.exit(f"ELG Studio needs Python 3.11 or later, and this is {sys.version.split()[0]}.")


def _install(extras: list[str]) -> None:
    say("Installing ELG Studio and its libraries. This takes a minute, the first time only.")
    project = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    pip = [program("python"), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    if not succeeds([*pip, "install", "-e", project]):
        sys.exit("The installation failed, for the reason above. Run this again to retry.")
    # pip compiles every package but this one, and Python may be set never to do so.
    succeeds([program("python"), "-m", "compileall", "-q", str(ROOT / "elgstudio")])
