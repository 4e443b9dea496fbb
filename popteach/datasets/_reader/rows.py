"""Going through the rows once, and keeping those that were asked for."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from popteach.datasets import _places
from popteach.datasets._reader import cells, words
from popteach.datasets._reader.columns import Layout
from popteach.datasets._reader.files import SPACES
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report, listed
from popteach.errors import InputError

_NOTE = re.compile(r"(?i)\W*(data )?(sources?|notes?|источник\w*|примечани\w+)\b")
_SENTENCE = re.compile(r"\s*[^\W\d]\S*( \S+){4}")
_FOOTNOTE = re.compile(r"\s*([*#©†]|\d\))")


class Line(NamedTuple):
    """A row of the table. Blocks count from 1, and a row of words alone ends one."""

    number: int
    cells: list[str]
    block: int


@dataclass
class Selection:
    lines: list[Line] = field(default_factory=list)
    notes: dict[int, list[str]] = field(default_factory=dict)  # By the block that follows them.
    place: str = ""

    @property
    def all_notes(self) -> list[str]:
        return [note for block in self.notes.values() for note in block]


def select(layout: Layout, options: Options, report: Report) -> Selection:
    """One place's rows, and the notes found among the rows."""
    found, place_columns = Selection(), layout.labels.get("place", [])
    conditions = [_condition(layout, *item) for item in options.where.items()]
    by_place: dict[tuple[str, ...], list[Line]] = {}
    names: tuple[str, ...] = ()
    is_wanted = functools.cache(lambda names: any(likeness(n, options.place) for n in names))
    for line, length in _lines(layout, found, report):
        if options.block not in (None, line.block):
            continue
        if any(words.tidy(line.cells[i]) != wanted for i, wanted in filter(None, conditions)):
            continue
        own = tuple(line.cells[i].strip() for i in place_columns)
        names = own if any(own) or not names else names
        kept = by_place.setdefault(names, [])
        if is_wanted(names) if options.place and names else len(by_place) == 1:
            _check_width(line, length, layout)
            if own != names:
                report.add("Took a blank place from the row above", f"row {line.number}")
            kept.append(line)
    if not by_place:
        if options.where or options.block:
            raise InputError("No row matches your where= or block=.")
        raise InputError(f"It has a header and no numbers: row {layout.table.first_row} is empty.")
    chosen = choose_place(list(by_place), options, layout, report) if place_columns else [()]
    found.lines = [line for names in chosen for line in by_place[names]]
    found.place = _name(chosen[0])
    return found


def _lines(layout: Layout, found: Selection, report: Report) -> Iterator[tuple[Line, int]]:
    """Each row of the table, with its length before padding. Notes are put aside."""
    block, has_rows, first = 1, False, layout.table.lines[0]
    for number, row in layout.table.reading.rows():
        if number < layout.table.first_row or not (text := "".join(row).strip()):
            continue
        if "\n" in text and re.search(r"\n[^\n]*\d[,;\t]\d", text):
            raise InputError(f"Row {number} swallows the rows below it. Is a quote unclosed?")
        row = _with_name_rejoined(row, layout)
        length, row = len(row), row + [""] * (len(first) - len(row))
        if [cell.strip() for cell in row[: len(first)]] == first:
            continue  # The header again.
        if _is_note(row, text, layout):
            if any(map(cells.looks_numeric, row[1:])):
                report.add("Left out a note that has numbers", f"row {number} {text[:40]!r}")
            block, has_rows = block + has_rows, False
            found.notes.setdefault(block, []).append(" ".join(filter(None, row)))
        else:
            has_rows = True
            yield Line(number, row, block), length


def _is_note(row: list[str], text: str, layout: Layout) -> bool:
    counts = (row[i] for i in layout.values if cells.looks_numeric(row[i]))
    if _SENTENCE.match(row[min(layout.values)]) and layout.label(row, "age").isdigit():
        return True  # A footnote, with its number where the age would be.
    if cells.year_in(layout.label(row, "year")) is not None:
        return "age" in layout.labels and not any(map(str.strip, row[1:]))
    if _NOTE.match(text):
        return True
    if (count := next(counts, None)) is not None:
        return bool(_FOOTNOTE.match(text)) and cells.is_year(count)
    # With no numbers, it is a row of the table only if it names an age or a place.
    place = layout.label(row, "place")
    is_filled = sum(bool(cell.strip()) for cell in row) > 1
    has_gaps = all(cells.is_missing(row[i]) for i in layout.values)
    return not (cells.age_in(layout.label(row, "age")) or (place and is_filled and has_gaps))


def choose_place(
    found: Sequence[tuple[str, ...]], options: Options, layout: Layout, report: Report
) -> list[tuple[str, ...]]:
    """Which of a file's places, each known by its names and codes, is the one wanted."""
    names, wanted = list(dict.fromkeys(map(_name, found))), options.place
    if wanted is None:
        if len(found) == 1:
            return list(found)
        raise InputError(
            f"It has {len(found)} places: {listed(list(map(repr, names)), 12)}. Choose one.",
            choices=[{"place": name} for name in names[:8]],
        )
    scores = [max(likeness(name, wanted) for name in own) for own in found]
    if not max(scores):
        keys = {_places.simplify(name): name for name in names}
        close = [keys[key] for key in _places.near_matches(_places.simplify(wanted), keys)]
        shown = listed([repr(name) for name in dict.fromkeys(close or names)], 12)
        raise InputError(
            f"It has no place {wanted!r}. {'Did you mean' if close else 'It has'}: {shown}.",
            choices=[options.with_columns(place=i + 1) for i in word_columns(layout)],
        )
    if _places.is_ambiguous(wanted):
        report.add(f"{wanted!r} can mean more than one place; took the rows with exactly that name")
    chosen = [own for own, score in zip(found, scores, strict=True) if score == max(scores)]
    # A misspelt name makes a place of its own, and its rows would go missing unnoticed.
    unknown = {
        _places.simplify(_name(own)): _name(own)
        for own in found
        if own not in chosen and not any(map(_places.lookup, own))
    }
    for key in _places.near_matches(_places.simplify(_name(chosen[0])), unknown):
        report.add("Left out rows under a similar name", repr(unknown[key]))
    return chosen


def word_columns(layout: Layout) -> list[int]:
    """The columns of words whose meaning we do not know."""
    return [i for i in layout.unused if not all(map(cells.is_value, layout.table.column(i)))]


def likeness(name: str, wanted: str | None) -> int:
    """2 for the same words, 1 for another name of the same place."""
    if wanted is None or not name:
        return 0
    if _places.simplify(name) == _places.simplify(wanted):
        return 2
    return int(_places.lookup(name) is not None and _places.lookup(name) == _places.lookup(wanted))


def _name(names: tuple[str, ...]) -> str:
    """Of a place's names and codes, the one in words."""
    in_words = (name for name in names if len(name) > 3 and not name.isdigit())
    return (next(in_words, None) or next(filter(None, names), "")).lstrip(".")


def _condition(layout: Layout, name: str | int, value: object) -> tuple[int, str] | None:
    headings = [words.tidy(heading) for heading in layout.header]
    if isinstance(name, int) and 0 < name <= len(headings):
        return name - 1, words.tidy(value)
    if words.tidy(name) in headings:
        return headings.index(words.tidy(name)), words.tidy(value)
    if name != "month":
        raise InputError(f"It has no column {name!r}, only {listed(layout.header, 20)}.")
    return None


def _with_name_rejoined(row: list[str], layout: Layout) -> list[str]:
    """Undo the split of a name such as "China, Macao SAR" that was saved without quotes."""
    extra = len(row) - len(layout.header)
    if extra > 0 and layout.table.reading.separator == "," and "place" in layout.labels:
        at = layout.labels["place"][0]
        if all(re.match(r" [^\W\d]", cell) for cell in row[at + 1 : at + 1 + extra]):
            return [*row[:at], ",".join(row[at : at + 1 + extra]), *row[at + 1 + extra :]]
    return row


def _check_width(line: Line, length: int, layout: Layout) -> None:
    separator = layout.table.reading.separator
    named = max(i for i, text in enumerate(layout.header) if text or i in layout.values) + 1
    named = named if any(layout.header) else len(layout.header)
    spills = separator and any(cell.strip()[:1].isdigit() for cell in line.cells[named:])
    if spills or (separator in SPACES and length < named):
        raise InputError(
            f"Row {line.number} has {length} cells and the header has {named}, so its numbers "
            "cannot be matched to columns. Put quotes round a number that holds the separator, and "
            "mark a missing one with '..'."
        )
