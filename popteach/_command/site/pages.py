"""A notebook, made ready for a reader who cannot run it."""

import json
import re
import warnings
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from nbformat.v4 import new_markdown_cell, new_output

from popteach._command.cells import CHECK, Cell, cells_of, in_sections, is_plumbing, with_cells
from popteach._command.colab import Address
from popteach._command.originals import SOLUTION_ONLY, SOLUTIONS, label_of
from popteach._command.site import markup, recording
from popteach.errors import DataWarning
from popteach.exercises import _keys

DOWNLOADS = "downloads"
_PLACEHOLDER = "*Double-click here to write your answer.*"
_FOR_A_PAGE = {
    r"\*\*Press Shift\+Enter twice\*\*, and the picture below gets a slider\. ": "",
    r" Keep pressing \*\*Shift\+Enter\*\* as you read[^.]*\.": "",
    r"Put your answer in place of the three dots, and run the cell\.[^.]*\.": (
        "Type your answer in the box."
    ),
    r"Stuck\? Each time you run the next cell, it gives one more hint\.": "",
    r"Run the cell below, then replace each .*? with that exercise's number\.": (
        "A number, or a short list, has boxes to check it in; do not round. Some exercises "
        "can be done on paper, and the rest need the notebook."
    ),
}


def page(name: str, files: Mapping[str, bytes], recorded: Path, colab: Address | None) -> bytes:
    """The notebook called `name` among the course's `files`."""
    path, cells = PurePosixPath(name), cells_of(files[name]) or []
    to_top, part = "../" * len(path.parent.parts), path.parent.as_posix()
    if part in ("notebooks", "exercises"):
        saved = recording.read(label_of(path.name), recorded)
        if part == "exercises":
            solved = cells_of(files.get(f"{SOLUTIONS}/{path.name}", b"")) or []
            cells = list(_with_solutions(cells, solved))
        cells = [cell for cell in cells if not cell["source"].startswith("hint(")]
        for cell in cells:
            _bring_to_life(cell, saved, to_top)
    for cell in cells:
        _fold_plumbing(cell)
        _reword(cell)
    title, _, rest = cells[0]["source"].partition("\n")
    link = f'<a download href="{to_top}{DOWNLOADS}/{name}">download this notebook</a>'
    stacked = '<span class="on-a-phone"> Here, a figure’s left-hand panel is on top.</span>'
    note = f"Where the text says to run or change code, {link}."
    if colab:
        note += f' <a class="colab" href="{escape(colab.in_colab(name))}">Open in Colab</a>'
    if part == "notebooks":
        note += stacked
    cells[0]["source"] = f'{title}\n\n<p class="download">{note}</p>\n{rest}'
    return with_cells(files[name], cells)


def downloads(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Each notebook, and the same as a script, which is all that a page on a disk may read."""
    notebooks = {f"{DOWNLOADS}/{name}": files[name] for name in files if name.endswith(".ipynb")}
    scripts = {
        f"{name}.js": f"popteachDownload({json.dumps(content.decode())});".encode()
        for name, content in notebooks.items()
    }
    return notebooks | scripts


def _bring_to_life(cell: Cell, saved: dict[str, Any], to_top: str) -> None:
    shown = [o for o in cell.get("outputs", ()) if "popteach-picture" in _html_of(o)]
    for output, picture in zip(shown, saved["pictures"].get(cell["id"], ()), strict=False):
        if "wide" in picture:
            output["data"]["text/html"] = markup.picture(picture, to_top)
        else:
            output["data"]["text/html"] = markup.for_a_phone(_html_of(output), picture["narrow"])
    for output in cell.get("outputs", ()):
        if button := re.search(r"Run the cell to get (an \w+ button)", _html_of(output)):
            output["data"]["text/html"] = f"<p><em>The notebook has {button[1]} here.</em></p>"
    if cell["cell_type"] == "code" and (names := dict(CHECK.findall(cell["source"]))):
        html = "".join(markup.exercise(name, saved["answers"][name]) for name in names)
        cell["outputs"] = [new_output("display_data", {"text/html": html})]


def _html_of(output: dict[str, Any]) -> str:
    return "".join(output.get("data", {}).get("text/html", ""))


def _with_solutions(cells: list[Cell], solved: list[Cell]) -> Iterator[Cell]:
    """The exercises without their tally, and with what answers each folded at its end."""
    asked = {cell["source"] for cell in cells}
    answers: dict[str, list[str]] = {}
    for exercise, cell in in_sections(solved):
        if exercise and cell["source"] not in asked and (text := _as_answer(cell, asked)):
            answers.setdefault(exercise, []).append(text)
    previous = ""
    for exercise, cell in in_sections(cells):
        if exercise != previous and previous in answers:
            body = "\n\n".join([*answers[previous], _result(previous)])
            source = f"<details><summary>Solution to {previous}</summary>\n\n{body}\n\n</details>"
            yield new_markdown_cell(source, id=f"solved-{previous[3:]}")
        if previous and not exercise:
            if solved:
                yield cell | {"source": cell["source"].partition("\n")[2]}
            return
        previous = exercise
        yield cell | {"source": cell["source"].replace(_PLACEHOLDER, "")}


def _result(exercise: str) -> str:
    """What a solution's code comes to, for a reader who cannot run it."""
    found = _keys.of_lesson(_keys.lesson_of(exercise)).get(exercise)
    if found is None or found.cases:
        return ""
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        rows = np.atleast_2d(np.asarray(found.key(), dtype=float))
    texts = (
        ", ".join(f"{number:.0f}" if abs(number) >= 1e6 else f"{number:.6g}" for number in row)
        for row in rows
    )
    return f"This gives **{'; '.join(texts)}**."


def _as_answer(cell: Cell, asked: set[str]) -> str:
    if cell["cell_type"] == "code":
        is_aside = SOLUTION_ONLY in cell["metadata"].get("tags", ())
        return "" if is_aside else f"```python\n{cell['source']}\n```"
    questions = {line for source in asked for line in source.splitlines() if line}
    return "\n".join(line for line in cell["source"].splitlines() if line not in questions).strip()


def _reword(cell: Cell) -> None:
    if cell["cell_type"] == "markdown":
        for pattern, words in _FOR_A_PAGE.items():
            cell["source"] = re.sub(pattern, words, cell["source"])


def _fold_plumbing(cell: Cell) -> None:
    """Fold what JupyterLab folds, under the comment that says what the cell does."""
    if is_plumbing(cell):
        purpose = escape(
            cell["source"].partition("\n")[0].removeprefix("# ").rstrip("."), quote=False
        )
        prompt = purpose.replace("{", "{{").replace("}", "}}")
        cell["metadata"]["tags"].append("hide-input")
        cell["metadata"]["mystnb"] = {
            "code_prompt_show": f"Code: {prompt}",
            "code_prompt_hide": "Hide",
        }
