"""A student's notebook, read as one lesson's exercises."""

import functools
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from popteach._command.cells import CHECK, HEADING, Cell
from popteach._command.marking.papers import Paper, names_in, of_the_course
from popteach._command.originals import lessons

_TITLE = re.compile(r"(?m)^# (Exercises |Solutions )?(\d\d)b? ·")


@dataclass
class Sheet:
    """Running it fills in the fields from `passed` on. `outputs` are by the cell's position."""

    path: Path
    name: str
    paper: Paper
    cells: list[Cell]
    passed: set[str] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)
    slips: dict[str, str] = field(default_factory=dict)
    advice: dict[str, str] = field(default_factory=dict)
    outputs: dict[int, list[dict]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    was_run: bool = True

    @property
    def lesson(self) -> str:
        return self.paper.lesson

    @functools.cached_property
    def answer_names(self) -> dict[str, str]:
        own = names_in(self.cells)
        return {each: name or own.get(each, "") for each, name in self.paper.names.items()}

    @property
    def is_titled_solutions(self) -> bool:
        prose = (cell["source"] for cell in self.cells if cell["cell_type"] == "markdown")
        return next(prose, "").startswith("# Solutions ")

    def absent(self) -> list[str]:
        """The exercises of which it has no trace."""
        code = "\n".join(cell["source"] for cell in self.cells if cell["cell_type"] == "code")
        return [
            exercise
            for exercise, name in self.answer_names.items()
            if exercise not in self.passed and not re.search(rf"\b{name}\b", code)
        ]


def is_a_lesson(cells: list[Cell]) -> bool:
    titles = _TITLE.findall("\n".join(cell["source"] for cell in cells))
    return bool(titles) and not any(kind for kind, _ in titles)


def papers_in(cells: list[Cell], own: Collection[Paper]) -> list[Paper]:
    theirs = [paper for paper in own if paper.names.keys() & names_in(cells).keys()]
    found = theirs + [of_the_course(lesson) for lesson in lessons_in(cells)]
    defined = _defined("\n".join(cell["source"] for cell in cells))
    return found or [paper for paper in own if defined & set(paper.names.values())]


def lessons_in(cells: list[Cell]) -> list[str]:
    """The lessons whose exercises these are, to judge by the cells, whatever the file is called."""
    text = "\n".join(cell["source"] for cell in cells)
    titles = _TITLE.findall(text)
    if is_a_lesson(cells):
        return []
    ids = {name.zfill(4) for name, _ in CHECK.findall(text)} | set(HEADING.findall(text))
    # Beside a title, one stray check of another lesson does not make it that lesson's too.
    counts = Counter(name[:2] for name in ids)
    numbers = {number for _, number in titles} | {n for n in counts if counts[n] > bool(titles)}
    return sorted(numbers & set(lessons())) if numbers else _by_its_names(text)


def _defined(text: str) -> set[str]:
    return set(re.findall(r"(?m)^(?:def )?(\w+) ?[=(]", text))


def _by_its_names(text: str) -> list[str]:
    defined = _defined(text)
    counts = Counter({n: len(defined & set(of_the_course(n).names.values())) for n in lessons()})
    (best, most), (_, next_most) = counts.most_common(2)
    return [best] if most > max(next_most, 1) else []
