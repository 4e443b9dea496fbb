"""Marking a class's notebooks.

`submissions` finds each student's files, and `sheets` reads them as exercises. `running` runs each
in a kernel, where `examiner` gives the verdicts. `writing` finds the written answers, and
`gradebook` and `page` write the results.
"""

import math
import os
import tempfile
import threading
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from popteach._command.console import say
from popteach._command.marking import gradebook, page, running, submissions
from popteach._command.marking.sheets import Sheet
from popteach._command.marking.submissions import Student
from popteach.errors import InputError

_MOST_KERNELS = 8


def mark_class(folder: Path, out: Path, lessons: Collection[str] | None, limit: float) -> None:
    """Mark each student in `folder`, allowing each cell `limit` seconds."""
    if not 0 < limit < math.inf:
        raise InputError(f"The time limit is a number of seconds above 0; got {limit:g}.")
    gradebook.refuse_unless_new(out)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        students = submissions.gather(folder, Path(scratch))
        lessons = sorted(lessons or {s.lesson for student in students for s in student.sheets})
        if not lessons:
            found = [f"{s.name}: {' '.join(s.problems)}" for s in students[:3]]
            raise InputError(f"{folder} has no exercise notebook. {' '.join(found)}".strip())
        whom = "1 student" if len(students) == 1 else f"{len(students)} students"
        say(f"Marking {', '.join(lessons)} for {whom}. This runs their code.")
        _run_all(students, lessons, limit)
    rows = [gradebook.row_of(student, lessons) for student in students]
    gradebook.write(rows, out)
    summary = gradebook.summary(rows)
    answers = page.write(rows, summary, out)
    say(*summary, f"The marks are in {out}, and the written answers in {answers}.")


def _run_all(students: list[Student], lessons: Collection[str], limit: float) -> None:
    jobs: list[tuple[str, Sheet]] = [
        (student.name, sheet)
        for student in students
        for sheet in student.sheets
        if sheet.lesson in lessons
    ]
    stop = threading.Event()
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_KERNELS)) as pool:
        futures = {pool.submit(running.run, job[1], limit, stop): job for job in jobs}
        try:
            for count, future in enumerate(as_completed(futures), start=1):
                future.result()
                name, sheet = futures[future]
                score = f"{len(sheet.passed)} of {len(sheet.answer_names)}"
                say(f"[{count}/{len(jobs)}] {name}, lesson {sheet.lesson}: {score}")
        finally:
            stop.set()
