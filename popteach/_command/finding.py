"""Which course folder a command means."""

import contextlib
import os
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

from popteach._command.originals import FIRST_LESSON
from popteach._locations import RECORD

DEFAULT = "popteach-course"
PARTS = ("notebooks", "exercises", "docs", "data")


def is_course(folder: Path) -> bool:
    # os.path, since Path.exists raises in a folder that may not be read.
    has = {name: os.path.isfile(folder / name) for name in (RECORD, FIRST_LESSON, "start.py")}  # noqa: PTH113
    # A copy may have lost its hidden record. The repository has the lessons, and is no course.
    return has[RECORD] or (has[FIRST_LESSON] and not has["start.py"])


def around(path: Path) -> Path | None:
    """The course that `path` is, or is in."""
    return next((folder for folder in (path, *path.parents) if is_course(folder)), None)


def named(name: str) -> Path:
    """The folder of that name; or its course, if it is one of a course's own parts."""
    folder = Path(name).expanduser().resolve()
    course = around(folder)
    is_part = course and any(folder.is_relative_to(course / part) for part in PARTS)
    return course if course and is_part and folder.is_dir() else folder


def here() -> Path:
    """The course that we are in, or else the default folder."""
    default = Path(DEFAULT).resolve()
    if is_course(default) and not is_course(Path.cwd()):
        return default
    return around(Path.cwd().resolve()) or default


def last_opened() -> Path | None:
    try:
        folder = Path(os.fsdecode(_memory().read_bytes()))
    except (OSError, ValueError):
        return None
    return folder if folder.is_absolute() and is_course(folder) else None


def remember(folder: Path) -> None:
    with contextlib.suppress(OSError):
        _memory().parent.mkdir(parents=True, exist_ok=True)
        _memory().write_bytes(os.fsencode(folder))


def _memory() -> Path:
    return Path(jupyter_data_dir()) / "popteach" / "last-course"
