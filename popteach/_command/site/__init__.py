"""The course as web pages that need no Python, no server and no network.

`recording` runs each lesson, and draws its explorers at the settings that `grid` chooses. `answers`
records what `check` says of any number. `pages` and `front` put those into notebooks for Sphinx,
and `publishing` moves the result into the user's folder. The scripts in `source` only play back.
"""

import importlib.util
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from popteach._command.colab import Address
from popteach._command.console import say
from popteach._command.originals import lessons, originals, parts
from popteach._command.site import front, pages, publishing, recording
from popteach._locations import BUNDLED
from popteach.errors import InputError

_NEEDS = ("furo", "myst_nb", "sphinx", "sphinx-mathjax-offline")
_MOST_PROCESSES = 8


def build(site: Path, solutions: bool = True, colab: Address | None = None) -> None:
    """With `colab`, each notebook's page links to its copy there."""
    if not all(map(importlib.util.find_spec, _NEEDS)):
        raise InputError(
            "The site needs more packages. Install popteach again with its site extra, as in "
            'pip install "path/to/popteach[site]".'
        )
    publishing.claim(site)
    _record(site / recording.FOLDER)
    say("Making the pages.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        source, built = Path(scratch) / "source", Path(scratch) / "built"
        files = originals(lessons() if solutions else ())
        _stage(source, files, site / recording.FOLDER, colab)
        sphinx = [sys.executable, "-m", "sphinx", "-q", "-W", "--keep-going"]
        if subprocess.run([*sphinx, "-d", Path(scratch) / "cache", source, built]).returncode:
            raise InputError("Sphinx could not make the pages; its reasons are above.")
        _write(built, pages.downloads(files))
        publishing.publish(built, site)
    say(f"Open {site / 'index.html'}.")


def _record(folder: Path) -> None:
    stale = [number for number in parts() if not recording.is_current(number, folder)]
    say(f"Recording {len(stale)} lessons' sliders; {len(parts()) - len(stale)} are unchanged.")
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    workers = min(os.cpu_count() or 1, _MOST_PROCESSES)
    # A new process for each lesson, as a new kernel would be.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, max_tasks_per_child=1)
    try:
        futures = {pool.submit(recording.record, number, folder): number for number in stale}
        for count, future in enumerate(as_completed(futures), start=1):
            say(f"[{count}/{len(stale)}] Lesson {futures[future]}: {future.result():,} settings")
    finally:
        pool.shutdown(cancel_futures=True)


def _stage(source: Path, files: dict[str, bytes], recorded: Path, colab: Address | None) -> None:
    shutil.copytree(Path(__file__).with_name("source"), source, copy_function=shutil.copyfile)
    extras = (BUNDLED / "README.md", *BUNDLED.glob("docs/*.png"))
    staged = {path.relative_to(BUNDLED).as_posix(): path.read_bytes() for path in extras}
    for name, content in files.items():
        is_notebook = name.endswith(".ipynb")
        staged[name] = pages.page(name, files, recorded, colab) if is_notebook else content
    _write(source, staged | {"index.md": front.page(files, recorded).encode()})


def _write(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
