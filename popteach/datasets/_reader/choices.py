"""A refusal that shows the table as we saw it, and offers only what has been tried."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from popteach.datasets._reader import stages
from popteach.datasets._reader.files import Source
from popteach.datasets._reader.header import Table
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report
from popteach.errors import InputError

_HELP = "You can also tidy the table with pandas: see notebooks/help/tidying.ipynb."
_MATTERS_OF_FACT = {"place", "year", "sheet", "projected", "decimal"}  # Only the user can know.
_MOST_TRIALS, _BYTES_FOR_TRIALS = 60, 45_000_000


class Trial(NamedTuple):
    arguments: dict[str, Any]
    table: pd.DataFrame
    report: Report


def refusal(error: InputError, source: Source, options: Options) -> InputError:
    lines = [f"{source.name}: {error}", *_view(source.seen)]
    budget = iter(range(min(_MOST_TRIALS, _BYTES_FOR_TRIALS // max(source.size, 1))))
    trials = _soundest(list(_tried(error.choices, source, options, budget)))
    if trials:
        lines += ["", "It can be read if you add one of these. Each has been tried."]
    for arguments, table, _ in trials:
        code = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
        named = [name for name in arguments.get("columns", ()) if name in table]
        column = table[[*table.columns[:1], *named][-1]].dropna()
        at = ", ".join(map(str, np.atleast_1d(column.index[-1])))
        lines.append(f"    {code}  # {column.name} at {at}: {column.iloc[-1]:,.10g}")
    return InputError("\n".join([*lines, _HELP]), choices=[trial.arguments for trial in trials])


def _tried(
    guesses: list[dict[str, Any]], source: Source, options: Options, budget: Iterator[int]
) -> Iterator[Trial]:
    """Each guess that gives a table, by itself or with the guesses that it leads to."""
    for guess, _ in zip(guesses, budget, strict=False):
        report, changed = Report(), replace(options, **guess)
        try:
            table = stages.read(source, changed, report)
            if report.likely_unit and not changed.unit:
                raise InputError(choices=[{"unit": report.likely_unit}])
            yield Trial(guess, table, report)
        except InputError as error:
            further = [more for more in error.choices if _only_adds(more, guess)][:4]
            for trial in _soundest(list(_tried(further, source, changed, budget))):
                yield trial._replace(arguments=guess | trial.arguments)


def _only_adds(more: dict[str, Any], guess: dict[str, Any]) -> bool:
    return all(
        isinstance(more[name], dict) and more[name].items() > guess[name].items()
        for name in more.keys() & guess.keys()
    )


def _soundest(trials: list[Trial]) -> list[Trial]:
    if all(trial.arguments.keys() <= _MATTERS_OF_FACT for trial in trials):
        return trials
    trials = [trial for trial in trials if not trial.report.doubts]
    if any(trial.arguments.keys() & {"place", "sheet"} for trial in trials):
        return trials
    plausible = [trial for trial in trials if not trial.report.unlike_the_un]
    if plausible or (len(trials) > 1 and any("columns" in trial.arguments for trial in trials)):
        trials = plausible
    longest = max((len(trial.table) for trial in trials), default=0)
    trials = [trial for trial in trials if len(trial.table) == longest]
    # Where one choice is the sum of the others, those are only its parts.
    sums = [trial.table.iloc[:, 0].sum() for trial in trials]
    for i, trial in enumerate(trials):
        others = sums[:i] + sums[i + 1 :]
        pairs = (a + b for a, b in itertools.combinations(others, 2) if a and b)
        if len(trials) > 2 and np.isclose(sums[i], [sum(others), *pairs], rtol=1e-3).any():
            return [trial]
    return trials


def _view(table: Table | None) -> list[str]:
    if table is None:
        return []
    width = min(len(table.headings), 12)
    rows = [[f"[{i + 1}]" for i in range(width)], *table.lines[:3], *table.sample[:4]]
    shown = [[" ".join(text.split())[:24] for text in (row + [""] * width)[:width]] for row in rows]
    sizes = [max(map(len, column)) for column in zip(*shown, strict=True)]
    lines = ["  ".join(map(str.ljust, row, sizes)).rstrip() for row in shown]
    return ["", "We saw this table:", *(f"    {line}" for line in lines if line)]
