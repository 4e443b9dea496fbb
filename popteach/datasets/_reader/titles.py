"""What a table's titles and notes say of all its numbers: their place, kind and unit."""

import re
from dataclasses import replace

from popteach.datasets._places import lookup
from popteach.datasets._reader import cells, words
from popteach.datasets._reader.columns import Layout
from popteach.datasets._reader.facts import Fact
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report
from popteach.datasets._reader.rows import Selection, likeness, word_columns
from popteach.datasets._reader.words import Tags
from popteach.errors import InputError

HOLDS_RATES = "It holds rates, or a life table, and not counts. Read it with read_rates."
_RUNNING_TOTAL = re.compile(r"(?i)year.(end|to.date)|12.month|rolling|cumulative|annual|\bytd\b")


def completed(
    facts: list[Fact], layout: Layout, found: Selection, options: Options, report: Report
) -> list[Fact]:
    """The facts, with whatever their own row and column left unsaid."""
    text = "\n".join(layout.table.titles)
    title = words.tags_in_title(text)
    if options.block:
        caption = words.tags_in_title("\n".join(found.notes.get(options.block, [])))
        title = caption.over(title if options.block == 1 else Tags(title.quantity, date=title.date))
    if options.place and not found.place:
        _check_place(options.place, layout, found, options, report)
    if any(fact.tags.quantity is None for fact in facts):
        title = replace(title, quantity=_quantity(facts, title, text, options, report))
    if any(fact.tags.sex for fact in facts) or not all(fact.tags.age for fact in facts):
        title = replace(title, sex=None)
    if re.search(r"(?i)\b(infant|neonatal|maternal)\b", text):
        report.doubt("By its title, it may count only some of the deaths")
    everything = [text, *found.all_notes, *layout.header, *found.lines[0].cells]
    if _RUNNING_TOTAL.search(" ".join(everything)):
        facts = [replace(fact, tags=replace(fact.tags, is_part=False)) for fact in facts]
    title = replace(title, place=found.place or options.place)
    title = replace(title, unit=words.rate_in(text).unit) if options.rates else title
    facts = [replace(fact, tags=fact.tags.over(title)) for fact in facts]
    stated = {unit for text in shared_texts(layout, found) for unit in words.units_in(text)}
    return _with_units(facts, stated, options, report)


def _quantity(facts: list[Fact], title: Tags, text: str, options: Options, report: Report) -> str:
    rate = words.rate_in(text).quantity
    if options.rates:
        if title.quantity and not rate and not any(fact.tags.quantity for fact in facts):
            raise InputError(
                f"Its title says that it counts {title.quantity}. Read it with read_ages. "
                "datasets.death_rates then divides deaths by people."
            )
        if not (kind := options.quantity or rate):
            youngest = min((fact.tags.age or cells.ALL_AGES)[0] for fact in facts)
            raise InputError(
                'It does not say which rates it holds. Say kind="death" or kind="fertility".',
                choices=[{"kind": "fertility" if youngest >= 10 else "death"}],
            )
        return kind
    if title.quantity:
        return title.quantity
    if rate:
        raise InputError(HOLDS_RATES)
    unnamed = next(fact for fact in facts if fact.tags.quantity is None)
    if not unnamed.tags.sex and any(map(words.is_other, [text, *unnamed.line.cells])):
        raise InputError("It does not seem to count people. If it does, say so with columns=.")
    # Beside "male deaths", a column called "male" can only be the men. So it is in a tidy table.
    is_plain = unnamed.heading in ("male", "female") and not text
    if not (is_plain or (unnamed.tags.sex and any(f.tags.quantity == "deaths" for f in facts))):
        columns = {"deaths": unnamed.heading or unnamed.column + 1}
        advice = f". If it is deaths, say columns={columns}"
        advice *= len({fact.column for fact in facts}) == 1
        report.add(f"The table does not say what it counts; took it for the population{advice}")
    return "population"


def _check_place(
    place: str, layout: Layout, found: Selection, options: Options, report: Report
) -> None:
    parts = re.split(r"\s*(?:[\n,:;()]| - | of | in | for )\s*", "\n".join(layout.table.titles))
    is_in_title = any(likeness(part, place) for part in parts)
    for i in word_columns(layout):
        names = {line.cells[i].strip() for line in found.lines} - {""}
        leads = i < min(layout.labels.get("year", [0])) or not layout.header[i]
        may_be_places = leads or any(len(name) > 3 and lookup(name) for name in names)
        if any(likeness(name, place) for name in names) or (may_be_places and not is_in_title):
            raise InputError(
                f"Column {i + 1} is not headed as one of places, but it may name them: "
                f"{min(names, default='')!r}. If the whole table is of one place, give no place.",
                choices=[options.with_columns(place=i + 1)],
            )
    named = sorted({known.name for part in parts if len(part) > 3 and (known := lookup(part))})
    if named and not is_in_title:
        raise InputError(f"Its title is about {' and '.join(named)}, and not {place}.")
    if not is_in_title:
        report.add(f"The table does not name its place; took it for {place}")


def shared_texts(layout: Layout, found: Selection) -> list[str]:
    """Where a unit for all may stand. One in a heading belongs to its own column of numbers."""
    corner = [
        heading
        for i, heading in enumerate(layout.header[: min(layout.values)])
        if i not in layout.unused or not any(map(cells.looks_numeric, layout.table.column(i)))
    ]
    return layout.table.titles + found.all_notes + corner


def _with_units(
    facts: list[Fact], stated: set[int], options: Options, report: Report
) -> list[Fact]:
    result = []
    for fact in facts:
        quantity = str(fact.tags.quantity).replace("emigration", "migration")
        unit = options.unit_of(quantity)
        is_stated = bool(unit or fact.tags.unit or stated)
        if unit is None and options.rates:
            unit = fact.tags.unit or 1
        elif unit is None:
            if fact.tags.unit is None and len(stated) > 1:
                raise InputError(
                    f"Its titles and notes name several units: {sorted(stated)}. Say which is "
                    "whose, with unit=."
                )
            unit = fact.tags.unit or min(stated, default=1)
            if unit != 1:
                report.add(f"Multiplied by {unit:,}, the file's unit, to give persons", quantity)
        result.append(replace(fact, tags=replace(fact.tags, unit=unit), unit_stated=is_stated))
    return result
