"""Notebooks as plain JSON, which is quick to load and forgives what nbformat would refuse."""

import hashlib
import json
import re
from collections.abc import Iterator
from typing import Any

Cell = dict[str, Any]
CHECK = re.compile(r"""\bcheck\(\s*["'](\d\d?\.\d+)["']\s*,\s*(\w*)""")  # An id and a name.
HEADING = re.compile(r"(?m)^#+ *(\d\d\.\d+)\b.*")


def cells_of(content: bytes) -> list[Cell] | None:
    """The notebook's cells, or None if it is not a whole notebook."""
    try:
        cells = json.loads(content)["cells"]
        for cell in cells:
            cell["source"] = "".join(cell["source"])
            cell["cell_type"] = str(cell["cell_type"])
            cell["metadata"] = dict(cell.get("metadata", {}))
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return cells if isinstance(cells, list) else None


def with_cells(content: bytes, cells: list[Cell]) -> bytes:
    """The notebook with these cells in place of its own, laid out as Jupyter writes it."""
    in_lines = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in cells]
    notebook = json.loads(content) | {"cells": in_lines}
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def is_plumbing(cell: Cell) -> bool:
    """Whether it only draws. Such a cell is folded under its first line, which is a comment."""
    return "plumbing" in cell["metadata"].get("tags", ())


def in_sections(cells: list[Cell]) -> Iterator[tuple[str, Cell]]:
    """Each cell, with the id in the last exercise's heading before it."""
    exercise = ""
    for cell in cells:
        if cell["cell_type"] == "markdown":
            exercise = next(iter(HEADING.findall(cell["source"])), exercise)
            exercise = "" if cell["source"].startswith("## How far have you got?") else exercise
        yield exercise, cell


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fingerprint(content: bytes) -> str:
    """A digest of what a person wrote in a file. Opening or running a notebook leaves it alone."""
    cells = cells_of(content)
    if cells is None:
        return digest(content)
    # Shift+Enter in the last cell adds an empty one.
    written = [_written(cell) for cell in cells if cell["source"].strip()]
    return digest(json.dumps(written, sort_keys=True).encode())


def _written(cell: Cell) -> list[Any]:
    slideshow = cell["metadata"].get("slideshow")
    slide_type = slideshow.get("slide_type") if isinstance(slideshow, dict) else None
    extras = (cell["metadata"].get("tags"), slide_type, cell.get("attachments"))
    return [cell["cell_type"], cell["source"], *(extra or None for extra in extras)]
