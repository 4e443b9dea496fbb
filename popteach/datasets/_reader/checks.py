"""Numbers that read well enough, and still may not be what they were taken for."""

import datetime
import math
import re
from collections import defaultdict
from statistics import median

import numpy as np
import pandas as pd

from popteach.datasets import _places, _stocks
from popteach.datasets._reader import cells, words
from popteach.datasets._reader.cells import ALL_AGES
from popteach.datasets._reader.columns import Layout
from popteach.datasets._reader.facts import Fact
from popteach.datasets._reader.guesses import name_guesses
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report, listed
from popteach.datasets._reader.rows import word_columns
from popteach.datasets._reader.units import MOST_PEOPLE
from popteach.errors import InputError

_CHANCE = re.compile(r"(?i)\bn?qx\b|\bq\(x|probabilit")


def of_the_numbers(facts: list[Fact], titles: list[str], options: Options, report: Report) -> None:
    counted = [fact for fact in facts if not math.isnan(fact.value)]
    for year in sorted({fact.tags.year or 0 for fact in counted}):
        if year > datetime.date.today().year and not options.projected:
            report.add("These years are in the future, so their figures are forecasts", year)
    for quantity in dict.fromkeys(fact.tags.quantity for fact in counted):
        own = [fact for fact in counted if fact.tags.quantity == quantity]
        has_fractions = any(fact.value % 1 for fact in own) and not own[0].unit_stated
        may_be_shares = options.rates or has_fractions or any(map(words.is_other, titles))
        if may_be_shares and _are_percentages(own):
            raise InputError(
                "Its ages add up to 100, so these are shares, and not rates or counts."
            )
        (_as_rates if options.rates else _as_counts)(str(quantity), own, report)


def _as_counts(quantity: str, facts: list[Fact], report: Report) -> None:
    sizes = [abs(fact.value) for fact in facts]
    if all(fact.value == fact.tags.year for fact in facts):
        raise InputError(f"Its {quantity} would be the years themselves, as in {facts[0].address}.")
    if quantity == "population" and not any(sizes):
        raise InputError(f"Its population would always be 0, as in {facts[0].address}.")
    if max(sizes) > MOST_PEOPLE:
        raise InputError(f"Its {quantity} would reach {max(sizes):,.0f}. Give the right unit=.")
    if facts[0].unit_stated or not any(size % 1 for size in sizes):
        return
    if median(sizes) < 1 and quantity == "population":
        raise InputError(
            f"Most of its numbers are below 1, so they do not count the {quantity}. If they are "
            "rates, use read_rates. If they are in millions, say unit=1_000_000."
        )
    report.doubt(
        f"The numbers for {quantity} are not whole numbers of people. If they are in thousands, "
        "say unit=1000; in millions, unit=1_000_000; and if they are right, unit=1"
    )


def _as_rates(quantity: str, facts: list[Fact], report: Report) -> None:
    by_age = [fact for fact in facts if fact.tags.age != ALL_AGES] or facts
    values, oldest = [f.value for f in by_age], max((f.tags.age or ALL_AGES)[0] for f in by_age)
    # From 100, a real rate can be 1.
    last = {f.value for f in by_age if (f.tags.age or ALL_AGES)[0] == oldest}
    ends_in_one = oldest < 100 and last == {1}
    for fact in by_age:
        if ends_in_one or _CHANCE.search(" ".join([fact.heading, *fact.line.cells])):
            raise InputError(
                f"The number in {fact.address} is a chance of dying, and not a rate. "
                "Use the life table's central death rate, mx."
            )
    youngest = min((f.tags.age or ALL_AGES)[0] for f in by_age)
    if quantity == "deaths" and youngest >= 10 and oldest < 55 and max(last) < max(values) / 5:
        report.doubt(f"These death rates rise and fall from {youngest} to {oldest}, as births do")
    if median(values) > 0.7 or (quantity == "births" and max(values) > 1):
        # Somewhere, any table of rates by age passes 0.02. Only one scale leaves it below 1 too.
        scales = [per for per in (1000, 100_000) if 0.02 < max(values) / per < 1.5]
        raise InputError(
            f"Its rates reach {max(values):g} per person a year, which cannot be. Give their per=.",
            choices=[{"per": per} for per in scales],
        )


def _are_percentages(facts: list[Fact]) -> bool:
    by_sex: dict[object, float] = defaultdict(float)
    together: dict[object, float] = defaultdict(float)
    for fact in facts:
        if fact.tags.age not in (None, ALL_AGES):
            as_written = fact.value / (fact.tags.unit or 1)
            by_sex[fact.tags.year, fact.tags.sex] += as_written
            together[fact.tags.year] += as_written
    return len(facts) > 2 and any(
        sums and all(abs(total - 100) < 0.6 for total in sums.values())
        for sums in (by_sex, together)
    )


def excuse_totals(facts: list[Fact], layout: Layout, report: Report) -> None:
    """A row with an unknown word for its age is a total, if the other ages add up to it."""
    ages = layout.labels.get("age", [])
    others = [i for name in layout.labels.keys() - {"age"} for i in layout.labels[name]]
    others += [i for i in layout.unused if all(map(cells.is_year, layout.table.column(i)))]
    others += word_columns(layout)
    for problem, row in list(report.unread.items())[:200] if ages else ():
        parts: dict[int, list[float]] = defaultdict(list)
        for fact in facts if row and not re.search(r"\d", row[ages[0]]) else ():
            if all(fact.line.cells[i] == row[i] for i in others):
                parts[fact.column].append(fact.value / (fact.tags.unit or 1))
        if parts and all(_is_sum(row[column], values) for column, values in parts.items()):
            del report.unread[problem]


def _is_sum(text: str, parts: list[float]) -> bool:
    totals = cells.readings(text).values()
    return len(parts) > 2 and any(math.isclose(t, sum(parts), rel_tol=1e-3) for t in totals)


def of_what_was_left_out(options: Options, report: Report) -> None:
    if report.unread and not report.adds_up:
        raise InputError(f"{next(iter(report.unread))} Correct it, or delete it if it is no count.")
    guesses = name_guesses(report.unknown, options)
    if report.is_partial and guesses and not options.columns:
        raise InputError(
            f"{next(iter(report.doubts))}. We could not read {listed(list(report.unknown))}.",
            choices=guesses,
        )


def of_the_table(table: pd.DataFrame, facts: list[Fact], report: Report) -> None:
    place, year = facts[0].tags.place, facts[0].tags.year
    for name, column in table.items():
        for label in column.index[column.isna()]:
            report.add(f"Values of {name} are missing (NaN)", label)
    if "population" not in table:
        return
    for flow in {"births", "deaths"} & set(table):
        both = table[[flow, "population"]].dropna().sum()
        rate = both[flow] / both["population"] if both["population"] else 0
        if rate > 1 and any(f.tags.quantity == flow and f.tags.unit != 1 for f in facts):
            choices = [{"unit": {"births": 1, "deaths": 1, "net_migration": 1}}]
            raise InputError(f"With the file's unit, the {flow} pass the people.", choices=choices)
        if rate and not 0.0005 < rate < 0.2:
            report.doubt(
                f"The {flow} come to {1000 * rate:,.3g} per 1,000 people a year, so the columns "
                'seem to be in different units. Give them, as in unit={"population": 1000}'
            )
    people = table["population"].dropna()
    by_year = people.groupby("year" if "year" in people.index.names else lambda _: year or 0).sum()
    if (known := _places.lookup(place or "")) and len(by_year := by_year.loc[1950:2023]):
        _against_the_un(known.name, by_year, report)


def _against_the_un(place: str, people: pd.Series, report: Report) -> None:
    try:
        un = _stocks.population(place, revision=2024)
    except InputError:
        return
    theirs = pd.Series(np.interp(people.index, un.index, un), people.index)
    gaps = (people / theirs - 1).abs()
    if gaps.max() >= 0.5:
        year = gaps.idxmax()
        close = (n for n in (10**3, 10**4, 10**6) if 0.7 < n * people[year] / theirs[year] < 1.4)
        report.likely_unit = next(close, None)
        report.unlike_the_un = (
            f"It gives {place} {people[year]:,.0f} people in {year}, but the UN has about "
            f"{theirs[year]:,.0f}. Check the place, the column and the unit"
        )
