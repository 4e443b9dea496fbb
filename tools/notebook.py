"""Upkeep of the notebooks, which are the lessons' only source.

python -m tools.notebook edit 04     write lesson 04 and its solutions as text, in build/edit
python -m tools.notebook save        run that text into the notebooks, then remove it
python -m tools.notebook run [04]    run notebooks again (all of them, by default)

Saving or running a solutions notebook also makes its exercise notebook again.
"""

import hashlib
import os
import sys
from collections import Counter
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from popteach.saving import drop_live_widgets
from tools import kernels
from tools.blanking import exercises_from
from tools.grading import with_grading, without_grading

ROOT = Path(__file__).resolve().parents[1]
LESSONS, EXERCISES = ROOT / "notebooks", ROOT / "exercises"
HELP, SOLUTIONS = LESSONS / "help", EXERCISES / "solutions"
TEXT = ROOT / "build" / "edit"
TEXT_FORMAT = {
    "extension": ".py",
    "format_name": "percent",
    "cell_markers": '"""',
    "notebook_metadata_filter": "-all",
}
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def notebooks(folder: Path, number: str = "") -> list[Path]:
    return sorted(folder.glob(f"{number}*.ipynb"))


def read(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def execute(notebook: NotebookNode, folder: Path, patience: int = 120) -> None:
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    NotebookClient(
        notebook,
        kernel_name="python3",
        kernel_manager_class=kernels.AsyncManager,
        timeout=patience,
        startup_timeout=patience,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
        resources={"metadata": {"path": str(folder)}},
    ).execute()


def normalise(notebook: NotebookNode) -> None:
    """Remove all that differs from one run or machine to the next."""
    drop_live_widgets({"type": "notebook", "content": notebook})
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]}{cell.source}".encode()).hexdigest()[:8]
        keys = ("nbgrader", "recorded", "slideshow", "tags")
        kept = {key: cell.metadata[key] for key in keys if cell.metadata.get(key)}
        if "plumbing" in kept.get("tags", ()):
            kept["jupyter"] = {"source_hidden": True}
        cell.metadata = nbformat.from_dict(kept)


def finish(notebook: NotebookNode, path: Path) -> None:
    """Run the notebook and write it to `path`; for solutions, their exercises too."""
    if path.parent == SOLUTIONS:
        notebook = with_grading(notebook)
    execute(notebook, path.parent)
    normalise(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    print(f"{path.relative_to(ROOT).as_posix()}: {path.stat().st_size // 1024} KB")
    if path.parent == SOLUTIONS:
        finish(exercises_from(notebook, path.name), EXERCISES / path.name)


def to_text(notebook: NotebookNode) -> str:
    bare = nbformat.from_dict({**without_grading(notebook), "metadata": {}})
    for cell in bare.cells:
        cell.metadata.pop("slideshow", None)
        cell.metadata.pop("jupyter", None)
    return jupytext.writes(bare, TEXT_FORMAT)


def from_text(text: str) -> NotebookNode:
    return jupytext.reads(text, TEXT_FORMAT)


def sources(number: str) -> list[Path]:
    found = [path for folder in (LESSONS, HELP, SOLUTIONS) for path in notebooks(folder, number)]
    if not found:
        sys.exit(f"No notebook's name starts with {number!r}.")
    return found


def edit(number: str) -> None:
    for path in sources(number):
        text = TEXT / path.relative_to(ROOT).with_suffix(".py")
        if not text.exists():  # One that exists holds edits that are not saved yet.
            text.parent.mkdir(parents=True, exist_ok=True)
            text.write_text(to_text(read(path)), encoding="utf-8")
        print(text.relative_to(ROOT).as_posix())


def save(number: str) -> None:
    for text in sorted(TEXT.rglob(f"{number}*.py")):
        path = ROOT / text.relative_to(TEXT).with_suffix(".ipynb")
        finish(from_text(text.read_text(encoding="utf-8")), path)
        text.unlink()


def run(number: str) -> None:
    for path in sources(number):
        finish(read(path), path)


def main(arguments: list[str]) -> None:
    commands = {"edit": edit, "save": save, "run": run}
    if not arguments or arguments[0] not in commands:
        sys.exit(__doc__)
    for number in arguments[1:] or [""]:
        commands[arguments[0]](number)


if __name__ == "__main__":
    main(sys.argv[1:])
