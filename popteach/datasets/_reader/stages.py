"""One reading of a source, from its rows to a checked table."""

import pandas as pd

from popteach.datasets._reader import (
    checks,
    facts,
    publishers,
    repeats,
    tables,
    titles,
    units,
    words,
)
from popteach.datasets._reader.columns import Layout, interpret
from popteach.datasets._reader.files import SPACES, Source
from popteach.datasets._reader.guesses import column_guesses, name_guesses
from popteach.datasets._reader.header import Table, possible_tables
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report
from popteach.datasets._reader.rows import select
from popteach.errors import InputError


def read(source: Source, options: Options, report: Report) -> pd.DataFrame:
    layout = _layout(source, options, report)
    source.seen = layout.table
    found = select(layout, options, report)
    numbers = list(facts.labelled(layout, found, options, report))
    if not numbers:
        raise _no_rows(options, report)
    numbers = publishers.as_the_un_means(numbers, layout, source.name, report)
    numbers = titles.completed(numbers, layout, found, options, report)
    numbers = facts.valued(numbers, layout.table.reading.separator, options, report)
    checks.excuse_totals(numbers, layout, report)
    numbers = tables.of_one_year(tables.wanted(numbers, options, report), options, report)
    if not options.rates:
        units.question_words(numbers, titles.shared_texts(layout, found), layout, options, report)
    checks.of_the_numbers(numbers, layout.table.titles, options, report)
    numbers = repeats.one_for_each(numbers, layout, options, report)
    table, first = tables.built(numbers, options, report), numbers[0].tags
    checks.of_what_was_left_out(options, report)
    checks.of_the_table(table, numbers, report)
    table.attrs = {
        "place": first.place or source.stem,
        "source": source.name,
        "revision": "not stated",
        "reference_date": next((n.tags.date for n in numbers if n.tags.date), "not stated"),
        "status": "projected" if options.projected else "observed",
        "units": {number.tags.quantity: number.tags.unit for number in numbers},
        "note": " ".join(report.lines()),
    }
    return table


def _layout(source: Source, options: Options, report: Report) -> Layout:
    if options.sheet not in (None, *source.sheets):
        raise InputError(f"It has no sheet {options.sheet!r}, only {list(source.sheets)}.")
    known: dict[str, Layout] = {}
    unknown: dict[str, Table] = {}
    for name in [options.sheet] if options.sheet else source.sheets:
        readings = publishers.made_plain(source.sheets[name](), report)
        shapes = [list(possible_tables(reading)) for reading in readings]
        if readings[0].separator == "\t" and any(len(t.headings) > 2 for t in shapes[0]):
            shapes = shapes[:1]  # With so many tabs, nothing else separates the cells.
        if any(_is_plainly_cut(table) for own in shapes for table in own):
            shapes = [own for own in shapes if own and own[0].reading.separator not in SPACES]
        layouts = [next(filter(None, (interpret(t, options) for t in own)), None) for own in shapes]
        if any(layouts):
            known[name] = max(filter(None, layouts), key=lambda layout: layout.score)
        elif any(shapes):
            unknown[name] = max((table for own in shapes for table in own[-2:]), key=_is_a_table)
    if len(known) > 1:
        choices = [{"sheet": name} for name in known]
        raise InputError(f"It has several tables: {list(known)}. Choose one.", choices=choices)
    if known:
        return next(iter(known.values()))
    if not unknown:
        raise InputError("It has no table: it is empty, or no row has two cells.")
    source.seen = table = max(unknown.values(), key=_is_a_table)
    guesses = [
        guess | ({"sheet": name} if len(source.sheets) > 1 else {})
        for name, table in unknown.items()
        for guess in column_guesses(table, options)
    ]
    headings = [text for text in table.headings if not (guesses and words.is_other(text))]
    if not options.rates and words.names_only_rates(table.titles + headings):
        raise InputError(titles.HOLDS_RATES)
    key = "year" if options.shape == "series" else "age"
    quantity = "deaths" if options.rates else "population"
    raise InputError(
        f"From its headings, no {key}s with {'rates' if options.rates else 'counts'} beside them "
        "could be recognised. Say what each column holds, by its number: "
        f"columns={{{key!r}: …, {quantity!r}: …}}. If the {key}s run across the table, write them "
        "as plain numbers.",
        choices=guesses,
    )


def _is_plainly_cut(table: Table) -> bool:
    """Whether a separator gives many headings and rows to match, so that spaces need no trying."""
    is_separated, regular, has_headings = _is_a_table(table)
    return is_separated and has_headings and regular > 2 and len(table.headings) > 2


def _is_a_table(table: Table) -> tuple[bool, int, bool]:
    """Of the ways to cut a text, the one in which most rows are as wide as the header."""
    width = len(table.headings)
    regular = sum(len(row) == width for row in table.sample)
    return table.reading.separator not in SPACES and regular > 0, regular, any(table.headings)


def _no_rows(options: Options, report: Report) -> InputError:
    if not options.rates and words.names_only_rates(list(report.unknown)):
        return InputError(titles.HOLDS_RATES)
    return InputError(
        f"No row could be recognised. {' '.join(list(report.unread)[:1] or report.lines())}",
        choices=name_guesses(report.unknown, options),
    )
