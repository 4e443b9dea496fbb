"""Work that a marker may want to look at. Short right answers are often alike, so none is proof."""

import ast
import contextlib
import functools
import re
import warnings
from collections import defaultdict

from popteach._command.cells import Cell, in_sections
from popteach._command.marking.sheets import Sheet
from popteach._command.originals import NBGRADER_ONLY, SOLUTION_ONLY

_MOSTLY = 0.75


def flags_for(sheet: Sheet, others: dict[str, Sheet]) -> list[str]:
    """`others` are the other students' sheets for that lesson."""
    flags = [f"{name} was checked in a loop." for name in sorted(sheet.guessed)]
    if any(re.search(r"exercises\b.*\b_(keys|marking)", cell["source"]) for cell in sheet.cells):
        flags.append(f"{sheet.name} reads the keys.")
    if sheet.is_titled_solutions:
        flags.append(f"{sheet.name} is titled Solutions.")
    blank = _code(sheet.paper.blank)
    own = {
        n: c for n, c in _code(sheet.cells).items() if n in sheet.answer_names and c != blank.get(n)
    }

    def is_like(cells: list[Cell]) -> bool:
        return len(own) > 1 and len(own.items() & _code(cells).items()) >= _MOSTLY * len(own)

    if is_like(sheet.paper.solved):
        flags.append(f"In {sheet.lesson}, the same code as the solutions.")
    elif alike := [name for name, other in others.items() if is_like(other.cells)]:
        flags.append(f"In {sheet.lesson}, the same code as {', '.join(alike)}.")
    return flags


def _code(cells: list[Cell]) -> dict[str, str]:
    """Each exercise's code, without its layout and comments."""
    code: dict[str, str] = defaultdict(str)
    for exercise, cell in in_sections(cells):
        is_extra = {NBGRADER_ONLY, SOLUTION_ONLY} & set(cell["metadata"].get("tags", ()))
        if cell["cell_type"] == "code" and not is_extra:
            code[exercise] += _tree(cell["source"])
    return code


@functools.lru_cache(maxsize=4096)
def _tree(source: str) -> str:
    unreadable = contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError)
    with unreadable, warnings.catch_warnings(action="ignore"):
        return "".join(map(ast.dump, ast.parse(source).body))
    return source
