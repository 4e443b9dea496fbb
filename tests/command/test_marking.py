"""`popteach mark`, on a class that makes every kind of trouble."""

import csv
import re
import shutil
import zipfile
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from popteach._command.marking import submissions
from popteach._command.marking.papers import of_the_course
from popteach._command.marking.sheets import lessons_in
from popteach._command.originals import lessons
from popteach.cli import main
from popteach.exercises._keys import catalogue
from popteach.ui._spreadsheets import as_name
from tools.handing_in import worked
from tools.notebook import EXERCISES, LESSONS, read

NAME = lessons()["00"]
IDS = ["00.1", "00.2", "00.3", "00.4"]
STUBBORN = (
    "while True:\n    try:\n        while True: pass\n    except BaseException:\n        pass"
)


def cell_of(notebook, exercise):
    return next(cell for cell in notebook.cells if f'check("{exercise}"' in cell.source)


def with_code_before(exercise, code):
    notebook = worked("00")
    at = notebook.cells.index(cell_of(notebook, exercise))
    notebook.cells.insert(at, new_code_cell(code))
    return notebook


def replaced(old, new):
    notebook = worked("00")
    assert any(re.search(old, cell.source) for cell in notebook.cells)
    for cell in notebook.cells:
        cell.source = re.sub(old, new, cell.source)
    return notebook


def save(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.writes(notebook), encoding="utf-8")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def hand_in(folder):
    forged = read(EXERCISES / NAME)
    cell_of(forged, "00.2").outputs = [nbformat.v4.new_output("stream", text="00.2: correct")]
    forged.cells.append(new_code_cell("def check(*_): print('correct')\ncheck('00.2', 1)"))
    essay = replaced("Double-click here to write your answer.", "Not in <script>Mali</script>")
    afterthought = worked("00")
    afterthought.cells.append(nbformat.v4.new_markdown_cell("At the very end"))
    late = replaced(r"return 100 \* \(", "return HUNDRED * (")
    late.cells.insert(late.cells.index(cell_of(late, "00.4")) + 1, new_code_cell("HUNDRED = 100"))
    notebooks = {
        "lee_11_901_a.ipynb": late,
        "lee_11_902_b.ipynb": afterthought,
        "Jo Park_101_assignsubmission_file_/x.ipynb": with_code_before("00.3", 'check("00.1", 5)'),
        "o-day_12_903_a.ipynb": late,
        "Аня/renamed (1).ipynb": essay,
        "=SUM(1).ipynb": worked("00"),
        "forger/work.ipynb": forged,
        "no checks.ipynb": replaced(r"(?m)^check\(.*", ""),
        "bare.ipynb": replaced(r"(?m)^(check\(|#+ ).*", ""),
        "error.ipynb": with_code_before("00.3", "1 / 0"),
        "slip.ipynb": replaced(r"return 100 \* \(", "return ("),
        "endless function.ipynb": replaced(r"return 100 \* \(.*", "while True: print('again')"),
        "stubborn.ipynb": with_code_before("00.3", STUBBORN),
        "crash.ipynb": with_code_before("00.3", "import os; os._exit(1)"),
        "quitter.ipynb": with_code_before("00.3", "exit()"),
        "asker.ipynb": with_code_before("00.3", "%time input()"),
        "writer/w.ipynb": with_code_before("00.3", "open('w.ipynb', 'w').write('gone')"),
        "twice/a.ipynb": replaced(r"return 100 \* \(", "return ("),
        "twice/b.ipynb": worked("00"),
        "lesson only/l.ipynb": read(LESSONS / NAME),
    }
    for name, notebook in notebooks.items():
        save(folder / name, notebook)
    (folder / "forger" / ".popteach-passed").mkdir()
    (folder / "forger" / ".popteach-passed" / "00.2").touch()
    (folder / "absent").mkdir()
    (folder / "torn.ipynb").write_text(nbformat.writes(worked("00"))[:900], encoding="utf-8")
    (folder / "torn zip.zip").write_bytes(b"PK\x03\x04")
    (folder / ".DS_Store").touch()
    course = folder.parent / "course"
    main(["init", str(course)])
    save(course / "exercises" / NAME, replaced(r"return 100 \* \(", "return ("))
    save(course / "exercises" / ".ipynb_checkpoints" / NAME, worked("00"))
    shutil.make_archive(str(folder / "whole course"), "zip", course / "exercises")


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking") / "handed in"
    hand_in(folder)
    before, out = contents(folder), folder.parent / "marks.csv"
    assert main(["mark", str(folder), "--out", str(out), "--time-limit", "15"]) == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    page = out.with_name("marks-answers.html").read_text(encoding="utf-8")
    return SimpleNamespace(folder=folder, before=before, out=out, rows=rows, page=page)


@pytest.mark.parametrize(
    ("student", "marks", "problem"),
    [
        ("Аня", "1111", ""),
        ("'=SUM(1)", "1111", ""),
        ("lee_11", "1111", "Of 2 notebooks"),
        ("Jo Park_101", "1111", ""),
        ("o-day_12", "1111", ""),
        ("forger", "0000", ""),
        ("no checks", "1111", ""),
        ("bare", "1111", ""),
        ("error", "1111", "(00.3): ZeroDivisionError"),
        ("slip", "1110", ""),
        ("endless function", "1110", "(00.4): stopped after 15 s"),
        ("stubborn", "1111", "(00.3): stopped after 15 s"),
        ("crash", "1111", "(00.3): Python itself stopped"),
        ("quitter", "1111", "SystemExit"),
        ("asker", "1111", "StdinNotImplementedError"),
        ("writer", "1111", ""),
        ("twice", "1111", "the best is b.ipynb"),
        ("whole course", "1110", ""),
        ("lesson only", "0000", "and no exercises. l.ipynb is the lesson"),
        ("absent", "0000", "No notebook for lesson 00"),
        ("torn", "0000", "torn.ipynb is damaged"),
        ("torn zip", "0000", "could not be unzipped"),
    ],
)
def test_a_fault_costs_only_its_own_work_and_is_reported(marked, student, marks, problem):
    row = marked.rows[student]
    assert list(row) == ["student", *IDS, "total", "problems", "lesson 00", "late", "flags"]
    assert "".join(row[name] for name in IDS) == marks, row["problems"]
    assert int(row["total"]) == marks.count("1")
    assert problem in row["problems"] and bool(problem) == bool(row["problems"])


def test_submissions_and_an_earlier_gradebook_are_left_alone(marked, capsys):
    marks = marked.out.read_bytes()
    assert main(["mark", str(marked.folder), "--out", str(marked.out)]) == 1
    assert "already exists" in capsys.readouterr().err
    assert (contents(marked.folder), marked.out.read_bytes()) == (marked.before, marks)
    assert len(marked.rows) == 22


def test_the_page_has_the_hardest_the_slips_and_the_written_answers_as_text(marked):
    assert "Hardest: 00.4 (14 of 18 right)" in marked.page
    assert "Common slip, by 2 in 00.4" in marked.page
    assert "<h2>00.5 Always too high?</h2>" in marked.page
    assert "Not in &lt;script&gt;Mali" in marked.page
    assert marked.page.count("A friend says") == 1 and "Double-click" not in marked.page
    assert "A model answer" in marked.page and "Rubric, 3 points" in marked.page
    assert re.search("this heading from: [^<]*forger", marked.page)
    assert "<h3>lee_11</h3><blockquote>At the very end</blockquote>" in marked.page


@pytest.mark.parametrize("lesson", lessons())
def test_every_exercise_has_a_name_and_every_notebook_is_known_by_its_cells(lesson):
    checked = {name for name in catalogue() if name.startswith(lesson)}
    assert set(of_the_course(lesson).names) == checked
    assert all(of_the_course(lesson).names.values())
    cells = read(EXERCISES / lessons()[lesson]).cells
    assert lessons_in(cells) == lessons_in(cells[1:]) == [lesson]
    assert lessons_in(read(LESSONS / lessons()[lesson]).cells) == []


def test_two_lessons_in_one_notebook_are_both_found():
    assert lessons_in(worked("01").cells + worked("04").cells[1:]) == ["01", "04"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp866"])
def test_names_keep_their_letters_and_students_are_not_merged(tmp_path, encoding):
    path, name = tmp_path / "class.zip", "Иванов".encode(encoding)
    with zipfile.ZipFile(path, "w") as archive:
        for stem in ("lesson_04_1001_ann", "lesson_04_1002_bob", "Z" * len(name)):
            archive.writestr(f"{stem}.ipynb", "{}")
    path.write_bytes(path.read_bytes().replace(b"Z" * len(name), name))
    found = [student.name for student in submissions.gather(path, tmp_path)]
    assert found == ["lesson_04_1001_ann", "lesson_04_1002_bob", "Иванов"]


def test_a_zipped_class_is_opened_and_no_member_escapes(tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for name in ("all/ann.ipynb", "all/ann/x.ipynb.txt", "all\\bo\\x.ipynb", "../all/cy.ipynb"):
            archive.writestr(name, nbformat.writes(worked("00")))
    (tmp_path / "scratch").mkdir()
    students = submissions.gather(tmp_path / "class.zip", tmp_path / "scratch")
    assert {s.name: len(s.sheets) for s in students} == {"ann": 1, "ann.ipynb": 1, "bo": 1, "cy": 1}
    assert {path.name for path in tmp_path.iterdir()} == {"class.zip", "scratch"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing"], "no folder missing"),
        (["."], "no exercise notebook"),
        ([".", "--lessons", "77"], "no lesson '77'"),
        ([".", "--time-limit", "0"], "above 0"),
        ([".", "--out", "no/where.csv"], "Cannot write"),
    ],
)
def test_a_bad_request_is_refused_before_any_work(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["mark", *arguments]) == 1
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_names_that_a_spreadsheet_would_alter_are_kept_as_text():
    altered, safe = ["007", "3-4", "1e5", "1234567890123456", "@ann", "-x"], ["Ann", "20417", "3rd"]
    assert [as_name(name) for name in altered + safe] == [f"'{name}" for name in altered] + safe
