"""The solutions, through the real nbgrader."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.nbgraderformat import MetadataValidator
from traitlets.config import Config

from popteach._command.originals import lessons, nbgrader_sources
from popteach.cli import main
from popteach.exercises._keys import catalogue
from tools.grading import SOLUTION_ONLY, with_grading
from tools.handing_in import worked
from tools.notebook import SOLUTIONS, notebooks, read


@pytest.mark.parametrize("path", notebooks(SOLUTIONS), ids=lambda path: path.stem)
def test_each_solutions_notebook_is_a_valid_source_with_points_for_each_question(path):
    notebook = read(path)
    MetadataValidator().validate_nb(notebook)
    roles = [cell.metadata.get("nbgrader") for cell in notebook.cells]
    assert roles == [cell.metadata.get("nbgrader") for cell in with_grading(notebook).cells]
    checks = [name for name in catalogue() if name.startswith(path.name[:2])]
    points = [(role["solution"], role["points"]) for role in roles if role and role["grade"]]
    assert sum(worth for is_written, worth in points if not is_written) == len(checks)
    assert {worth for is_written, worth in points if is_written} in ({3}, {20})


def test_an_assignment_has_no_link_to_a_lesson_that_it_lacks():
    assert [name for name, text in nbgrader_sources().items() if b"/notebooks/" in text] == []


def test_the_line_to_add_to_existing_settings_works_as_printed(tmp_path, capsys):
    settings = tmp_path / "nbgrader_config.py"
    settings.write_text("c = get_config()\n", encoding="utf-8")
    assert main(["init", str(tmp_path), "--nbgrader"]) == 0
    assert settings.read_text(encoding="utf-8") == "c = get_config()\n"
    printed = capsys.readouterr().out.partition(f"{settings.name}:")[2].strip()
    config = Config()
    exec(printed, {"c": config})
    steps = config.Autograde.sanitize_preprocessors.get_value([])
    assert steps == ["popteach._command.nbgrading.MendCoursesCopy"]


@pytest.mark.filterwarnings("default")
def test_the_solution_has_full_marks_and_the_blank_none(tmp_path, monkeypatch):
    # nbgrader runs alembic by name, as it could in an activated environment.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)

    def nbgrader(*arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=tmp_path, check=True)

    name = lessons()["03"]  # It has remarks that only the solutions may show, in code and prose.
    assignment = name.removesuffix(".ipynb")
    assert main(["init", str(tmp_path), "--nbgrader"]) == 0
    source, blank = (tmp_path / part / assignment / name for part in ("source", "release"))
    MetadataValidator().validate_nb(read(source))
    assert read(source).cells[0].source.startswith("# Exercises")
    assert SOLUTION_ONLY not in source.read_text(encoding="utf-8")
    shutil.copy(SOLUTIONS / name, source)  # The repository's own is the harder case.
    nbgrader("generate_assignment", assignment)
    cells = nbformat.read(blank, 4).cells
    remarks = [cell.source for cell in cells if SOLUTION_ONLY in cell.metadata.get("tags", ())]
    assert remarks == ["", ""]
    assert "model answer" not in json.dumps(cells) and "Rubric" not in json.dumps(cells)

    for student, work in (("best", source), ("blank", blank)):
        (tmp_path / "submitted" / student / assignment).mkdir(parents=True)
        shutil.copy(work, tmp_path / "submitted" / student / assignment)
    mistaken = tmp_path / "submitted" / "mistaken" / assignment / name
    mistaken.parent.mkdir(parents=True)
    nbformat.write(worked("03"), mistaken)
    nbgrader("autograde", assignment)
    graded = read(tmp_path / "autograded" / "mistaken" / assignment / name)
    assert "not the notebook that nbgrader handed out" in graded.cells[0].source
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        best, none = (book.find_submission(assignment, student) for student in ("best", "blank"))
        assert (best.score, best.max_score, none.score) == (6, 9, 0)
        assert book.find_submission(assignment, "mistaken").score == 6
