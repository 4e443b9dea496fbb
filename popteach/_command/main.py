"""Reading the command's arguments."""

import argparse
import itertools
import re
import sys
from pathlib import Path

from popteach import __version__
from popteach._command import colab, course, finding
from popteach._command.cells import cells_of
from popteach._command.console import say
from popteach._command.originals import FIRST_LESSON, LABEL, lesson_numbers, lesson_path
from popteach._locations import RECORD
from popteach.errors import InputError

_FLAGS = ("--no-browser", "--debug", "--allow-root", "-y")  # JupyterLab's, which take no value.
_STARTING = "Starting JupyterLab. To stop it, press Ctrl+C here twice."
_HELP = f"""\
usage: popteach [LESSON] [FOLDER] [options]        put the course in FOLDER and open it
           --no-solutions                              without the solutions
       popteach present LESSON [FOLDER] [options]  show a lesson, or any notebook, as slides
       popteach fresh LESSON [FOLDER]              a clean copy of one lesson, keeping yours
       popteach init FOLDER                        only copy the course
           --no-solutions, --solutions                 without the solutions, or with all
           --release 00-04                             with these lessons' solutions too
           --colab SOURCE                              as copies for Colab, which install SOURCE
           --address URL                               and link to each other at URL, on GitHub
           --nbgrader                                  as nbgrader's sources instead
       popteach mark SUBMISSIONS --out marks.csv   run students' notebooks, and mark them
           --lessons 04,05                             only these lessons
           --time-limit 30                             seconds for each cell
           --gradebook FILE [--column NAME]            fill in a platform's exported gradebook
           --keys FOLDER                               with the keys to your own exercises
       popteach site [OUT] [--no-solutions]        the course as web pages, with working sliders
           --colab URL                                 with "Open in Colab", for the copies at URL

[FOLDER] is by default the course that you are in, or else {finding.DEFAULT}. If neither is here,
a command that names a lesson uses the course that you opened or made last.
LESSON is a number, such as 04, or 05b for a second part. For present, it may also be a path.
A notebook that you have changed is never overwritten.
Options go to JupyterLab, such as --no-browser and --port 8890."""


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    commands = {"init": _init, "fresh": _fresh, "present": _present, "mark": _mark, "site": _site}
    first = "".join(arguments[:1])
    try:
        if first == "help" or {"-h", "--help"} & set(arguments):
            print(_HELP)
        elif "--version" in arguments:
            print(f"popteach {__version__}")
        elif first in commands and not _is_an_older_course(first):
            commands[first](arguments[1:])
        else:
            _open(arguments)
    except (InputError, OSError) as error:
        print(f"popteach: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("popteach: Interrupted.", file=sys.stderr)
        return 130
    return 0


def _is_an_older_course(word: str) -> bool:
    """A course folder may have been given one of these names before it meant a command."""
    return word in ("mark", "site") and (Path(word) / RECORD).is_file()


def _init(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="popteach init")
    parser.add_argument("folder")
    parser.add_argument("--solutions", action=argparse.BooleanOptionalAction)
    parser.add_argument("--release", type=str)
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--nbgrader", action="store_true")
    kind.add_argument("--colab", metavar="SOURCE")
    parser.add_argument("--address", metavar="URL")
    chosen = parser.parse_args(arguments)
    if chosen.address is not None and chosen.colab is None:
        raise InputError("--address says where Colab's copies will be. Give --colab SOURCE too.")
    folder = finding.named(chosen.folder)
    if chosen.nbgrader:
        say(*course.copy_for_nbgrader(folder))
        return
    release = set() if chosen.release is None else lesson_numbers(chosen.release)
    copies = None if chosen.colab is None else colab.Copies(chosen.colab, chosen.address)
    say(*course.copy_into(folder, chosen.solutions, release, copies))
    is_handout = chosen.solutions is False or release or copies
    if not (is_handout and finding.last_opened()):
        finding.remember(folder)


def _fresh(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="popteach fresh")
    parser.add_argument("lesson")
    parser.add_argument("folder", nargs="?")
    chosen = parser.parse_args(arguments)
    say(*course.refresh(chosen.lesson, _course_for_a_lesson(chosen.folder)))


def _mark(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="popteach mark")
    parser.add_argument("submissions", type=_path)
    parser.add_argument("--out", type=_path, default=Path("marks.csv"))
    parser.add_argument("--lessons")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--keys", type=_path)
    parser.add_argument("--gradebook", type=_path)
    parser.add_argument("--column")
    chosen = parser.parse_args(arguments)
    if chosen.column and not chosen.gradebook:
        raise InputError("--column names a column of the exported gradebook. Give --gradebook too.")

    from popteach._command.marking import Exported, mark_class  # Slow to import, like `lab`.

    book = Exported(chosen.gradebook, chosen.column) if chosen.gradebook else None
    mark_class(chosen.submissions, chosen.out, chosen.lessons, chosen.time_limit, chosen.keys, book)


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _site(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="popteach site")
    parser.add_argument("out", nargs="?", type=Path, default=Path("popteach-site"))
    parser.add_argument("--solutions", action=argparse.BooleanOptionalAction, default=True)
    parser.add_argument("--colab", metavar="URL")
    chosen = parser.parse_args(arguments)
    copies = None if chosen.colab is None else colab.Address.read(chosen.colab)

    from popteach._command.site import build

    build(chosen.out.expanduser().resolve(), chosen.solutions, copies)


def _open(arguments: list[str]) -> None:
    solutions = False if "--no-solutions" in arguments else None
    arguments = [word for word in arguments if word != "--no-solutions"]
    first = "".join(arguments[:1])
    if re.fullmatch(rf"{LABEL}(_\w+(\.ipynb)?)?", first) and _names_a_lesson(first):
        notebook = lesson_path(first, exactly=True)
        name, options = _folder_and_options(arguments[1:])
        folder = _course_for_a_lesson(name)
    else:
        notebook, (name, options) = FIRST_LESSON, _folder_and_options(arguments)
        folder = finding.here() if name is None else finding.named(name)
    course.refuse_unsuitable(folder)

    def prepare() -> None:
        say(*course.bring_up_to_date(folder, solutions), _STARTING)
        finding.remember(folder)

    from popteach._command import lab

    lab.launch(folder, notebook, options, prepare)


def _names_a_lesson(word: str) -> bool:
    """Whether a word such as "04" means a lesson, and not a folder."""
    if finding.is_course(Path(word)):
        return False
    if re.fullmatch(LABEL, word):
        return True
    try:
        return bool(lesson_path(word, exactly=True))
    except InputError:
        return False


def _present(arguments: list[str]) -> None:
    what = "".join(arguments[:1])
    name, options = _folder_and_options(arguments[1:])
    own = Path(what).expanduser()
    folder = Path() if own.is_file() else _course_for_a_lesson(name)
    tried = (start / own for start in (folder, folder / "notebooks"))
    if found := next((path.resolve() for path in tried if path.is_file()), None):
        # A notebook in a course may link to pictures anywhere in it.
        path, folder = found, finding.around(found.parent) or found.parent
    else:
        path = folder / lesson_path(what, exactly=True)
        course.refuse_unsuitable(folder)

    def prepare() -> None:
        if not found:
            say(*course.bring_up_to_date(folder))
            finding.remember(folder)
        if path.suffix != ".ipynb" or cells_of(path.read_bytes()) is None:
            raise InputError(
                f"{path} is not a notebook that JupyterLab can open, or it is damaged."
            )
        say(f"Presenting {path}.", _STARTING)

    from popteach._command import lab

    lab.present(folder, path.relative_to(folder).as_posix(), options, prepare)


def _course_for_a_lesson(name: str | None) -> Path:
    if name is not None:
        return finding.named(name)
    folder = finding.here()
    if not finding.is_course(folder) and (last := finding.last_opened()):
        say(f"There is no course here. Using the one that you opened or made last, {last}.")
        return last
    return folder


def _folder_and_options(arguments: list[str]) -> tuple[str | None, list[str]]:
    named = bool(arguments) and not arguments[0].startswith("-")
    options = arguments[1:] if named else arguments
    for before, word in itertools.pairwise(["", *options]):
        takes_value = before.startswith("-") and "=" not in before and before not in _FLAGS
        if not word.startswith("-") and not takes_value:
            raise InputError(f"Did not expect {word!r}. Name one folder, before any options.")
        if re.match(r"--(notebook-dir|\w+App\.(root|notebook)_dir)\b", word):
            raise InputError(f"Leave out {word.split('=')[0]}, and name the course's folder first.")
    return (arguments[0] if named else None), options
