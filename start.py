"""Set up popteach in .venv and open the course.

    python start.py                  open the course in JupyterLab
    python start.py 04               open it at a lesson
    python start.py --port 8890      options go to JupyterLab
    python start.py fresh 04         get a clean copy of a lesson, keeping yours
    python start.py present 04       show a lesson as slides
    python start.py init FOLDER      only copy the course, as for a handout
    python start.py mark SUBMISSIONS mark a class's notebooks, into marks.csv
    python start.py site             build the course as web pages, in build/site; or --no-solutions
    python start.py test             run the tests; options go to pytest

This file runs before anything is installed, so it uses the standard library alone.
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COURSE = ROOT / "course"
# The test extra includes the site's.
STAMPS = {"": ["popteach-installed"]}
STAMPS["site"] = [*STAMPS[""], "popteach-site-installed"]
STAMPS["test"] = [*STAMPS["site"], "popteach-tests-installed"]
UNFINISHED = VENV / "popteach-unfinished"
# Windows reports a path of 260 characters or more as a missing file, and pip may add a hint.
LONG_PATH = r"Long Path|WinError 206|name too long|No such file or directory: '[^']{260}"
NO_NETWORK = r"ConnectionError|ConnectTimeout|ReadTimeout|ProxyError|SSLError|connection broken"


def say(message: str) -> None:
    print(f"popteach: {message}", flush=True)


def python_works() -> bool:
    try:
        return subprocess.run([str(PYTHON), "-c", ""], capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    # pip takes a half-written package for a whole one, so an interrupted install starts again.
    if VENV.exists():
        say("The environment in .venv is unfinished or broken. Making it again.")
        shutil.rmtree(VENV)
    else:
        say("Making a private Python environment in .venv.")
    VENV.mkdir()
    UNFINISHED.touch()
    if subprocess.run([sys.executable, "-m", "venv", str(VENV)]).returncode != 0:
        sys.exit(
            "popteach: Python could not make the environment; its reason is above. "
            "On Debian or Ubuntu, install the package python3-venv and try again."
        )


def remedy(complaint: str) -> str:
    """What to do about what pip said."""
    if re.search(LONG_PATH, complaint):
        return (
            "A file's path was too long for this system. Move this folder to a short path, "
            "such as C:\\popteach, and run the same command again there."
        )
    if re.search(NO_NETWORK, complaint):
        return "pip could not connect. Check your connection, then run the same command again."
    return "pip's reason is above. Put that right, then run the same command again."


def install(extra: str) -> None:
    """Install the course and that extra, unless this version of them is already installed."""
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamps = [VENV / name for name in STAMPS[extra]]
    usable = not UNFINISHED.exists() and python_works()
    if usable and all(s.exists() and s.read_text(encoding="utf-8") == wanted for s in stamps):
        return
    if not usable:
        make_environment()
    say("Installing JupyterLab and the course. This needs the internet and takes a few minutes.")
    UNFINISHED.touch()
    target = f".[{extra}]" if extra else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "-e", target]
    done = subprocess.run(pip, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    print(done.stderr, end="", file=sys.stderr)
    if done.returncode != 0:
        if usable and done.returncode > 0:
            UNFINISHED.unlink()  # pip stopped in good order: keep the environment that worked.
        sys.exit(f"popteach: The installation failed. {remedy(done.stderr)}")
    for stamp in stamps:
        stamp.write_text(wanted, encoding="utf-8")
    UNFINISHED.unlink()
    say("Installed. This command needs no internet from now on.")


def hand_over(arguments: list[str]) -> int:
    """Run the environment's Python in place of this one, so that Ctrl+C reaches it alone."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run(command).returncode


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):
        sys.exit(f"popteach needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    first = arguments[0] if arguments else "--"
    if first in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    try:
        install(first if first in STAMPS else "")
    except KeyboardInterrupt:
        sys.exit("\npopteach: Interrupted. Run the same command again to finish installing.")
    except OSError as error:
        sys.exit(f"popteach: Could not set up {VENV}: {error}")
    if first == "test":
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", *arguments[1:]])
    if first == "site":
        os.chdir(ROOT)
        return hand_over(["-m", "tools.site", *arguments[1:]])
    folder_named = len(arguments) > 2 and not arguments[2].startswith("-")
    if first.startswith("-"):
        arguments = [str(COURSE), *arguments]
    elif re.fullmatch(r"\d\d?[bB]?", first) and all(a.startswith("-") for a in arguments[1:2]):
        arguments = [first, str(COURSE), *arguments[1:]]
    elif first in ("fresh", "present") and len(arguments) > 1 and not folder_named:
        arguments = [*arguments[:2], str(COURSE), *arguments[2:]]
    return hand_over(["-m", "popteach", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
