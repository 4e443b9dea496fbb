"""The student's copy of the course: made, topped up and refreshed without losing any work."""

import itertools
import os
from collections.abc import Collection
from pathlib import Path

from popteach._command import record as records
from popteach._command.cells import digest, fingerprint
from popteach._command.colab import Copies
from popteach._command.finding import PARTS, is_course
from popteach._command.originals import (
    FOR_INSTRUCTORS,
    NUMBERED,
    SOLUTIONS,
    label_of,
    lesson_path,
    lessons,
    nbgrader_sources,
    parts,
)
from popteach._command.record import Record
from popteach._locations import BUNDLED, RECORD
from popteach.errors import InputError

_NBGRADER_STEP = (
    'c.Autograde.sanitize_preprocessors.prepend(["popteach._command.nbgrading.MendCoursesCopy"])'
)
_NBGRADER_SETTINGS = f"""\
c = get_config()
c.CourseDirectory.course_id = "popteach"

# Mark a student who hands in the course's own sheet, and tell them so.
{_NBGRADER_STEP}
"""


def copy_into(
    folder: Path,
    solutions: bool | None = None,
    release: Collection[str] = (),
    colab: Copies | None = None,
) -> list[str]:
    """Add what is missing and update what the student never changed. Returns a report.

    The folder remembers which solutions it is to have, and whether it is for Colab.
    """
    refuse_unsuitable(folder)
    record = records.read(folder)
    if colab and not record.colab and is_course(folder):
        raise InputError(f"{folder} holds a course already. Name a new folder for Colab's copies.")
    record.colab = colab or record.colab
    if release and solutions is None and not is_course(folder):
        solutions = False
    if solutions is not None:
        record.solutions, record.released = solutions, set()
    if release and record.solutions:
        raise InputError(f"{folder} has every solution already. Hand out a new folder instead.")
    record.released |= set(release)
    added, updated, changed = 0, 0, []
    for name, content in record.files().items():
        path = folder / name
        if not path.exists():
            if name in FOR_INSTRUCTORS and not record.solutions:
                continue
            added += 1
            _write(path, content)
        elif (present := path.read_bytes()) != content:
            if digest(present) != record.delivered.get(name) and (
                fingerprint(present) == fingerprint(content)
            ):
                pass  # It has only been run, and has nothing to gain.
            elif record.is_as_delivered(name, present):
                updated += 1
                _write(path, content)
            else:
                changed.append(name)
                continue
        record.note(name, content)
    _write(folder / RECORD, record.as_bytes())
    return [
        f"The course is in {folder} (files added: {added}, updated: {updated}).",
        *_remarks(folder, record),
        *_outdated(changed, record),
    ]


def bring_up_to_date(folder: Path, solutions: bool | None = None) -> list[str]:
    """As `copy_into`, but a course that cannot be written to is still good to open."""
    try:
        # Typed every week, the flag must not take back the solutions that were released.
        is_without = is_course(folder) and not records.read(folder).solutions
        return copy_into(folder, None if is_without else solutions)
    except OSError as error:
        if not is_course(folder):
            raise
        return [
            f"The course in {folder} cannot be updated ({error.strerror}). Opening it as it is."
        ]


def _remarks(folder: Path, record: Record) -> list[str]:
    remarks = []
    if record.was_lost:
        remarks.append(f"Its {RECORD} was missing or damaged. Every changed file has been kept.")
    if record.colab and record.colab.address is None:
        remarks.append("For links that open in Colab, give --address: where this folder will be.")
    if not record.solutions:
        remarks.append(f"Solutions released: {', '.join(sorted(record.released)) or 'none'}.")
    present = {path.name[:2] for path in (folder / SOLUTIONS).glob(NUMBERED)}
    if unwanted := sorted(present & set(lessons()) - record.solved):
        remarks.append(
            f"It already had {SOLUTIONS} for {', '.join(unwanted)}. "
            "Remove them before you hand it out."
        )
    return remarks


def _outdated(changed: list[str], record: Record) -> list[str]:
    """Tell of each changed file that began as a version other than today's."""
    # An exercise notebook with and without its link to the solutions is the same version.
    versions = (record.files(lessons()), record.files(())) if changed else ()
    report = []
    for name in (name for name in changed if name in record.delivered):
        current = [files[name] for files in versions if name in files]
        if record.delivered[name] in map(digest, current):
            continue
        if record.cells.get(name, "") in map(fingerprint, current):
            continue
        number = label_of(name)
        advice = f"'fresh {number}' fetches it and keeps yours beside it"
        advice = advice if number in parts() else "rename yours to get it"
        report.append(f"Kept your {name}. The course has another version: {advice}.")
    return report


def refresh(lesson: str, folder: Path) -> list[str]:
    """Restore a lesson and its exercises, or a second part, renaming any changed copy."""
    refuse_unsuitable(folder)
    if not (folder / "notebooks").is_dir():
        raise InputError(f"There is no course in {folder}. Name your course folder last.")
    record, report = records.read(folder), []
    file_name = Path(lesson_path(lesson)).name
    for name, content in record.files().items():
        path = folder / name
        if path.name != file_name:
            continue
        if path.exists() and path.read_bytes() != content:
            report.append(f"Your {name} is now {_set_aside(path).name}.")
        _write(path, content)
        record.note(name, content)
    _write(folder / RECORD, record.as_bytes())
    return [*report, f"Lesson {label_of(file_name)} in {folder} is as new."]


def copy_for_nbgrader(folder: Path) -> list[str]:
    """Add the assignments that an nbgrader course lacks."""
    refuse_unsuitable(folder)
    missing = {
        name: text for name, text in nbgrader_sources().items() if not (folder / name).exists()
    }
    for name, content in missing.items():
        _write(folder / name, content)
    report = [f"Added {len(missing)} assignments to {folder / 'source'}."]
    settings = folder / "nbgrader_config.py"
    if not settings.exists():
        _write(settings, _NBGRADER_SETTINGS.encode())
    elif b"MendCoursesCopy" not in settings.read_bytes():
        report.append(f"Add this line to {settings}: {_NBGRADER_STEP}")
    return report


def refuse_unsuitable(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the course.")
    inside = (BUNDLED / part for part in PARTS)
    is_the_source = folder.exists() and folder.samefile(BUNDLED)
    if is_the_source or any(map(folder.resolve().is_relative_to, inside)):
        raise InputError(f"{folder} holds the course's originals. Name another folder.")


def _set_aside(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}_kept_{n}") for n in itertools.count(1))
    return path.rename(next(name for name in names if not name.exists()))


def _write(path: Path, content: bytes) -> None:
    if path.is_file() and path.read_bytes() == content:
        return
    # An interrupted write must not leave half a notebook, which would pass for the student's work.
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    partial.write_bytes(content)
    partial.replace(path)
