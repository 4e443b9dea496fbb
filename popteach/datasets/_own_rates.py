"""From a user's counts, or ragged rates, to death rates that the models take."""

from pathlib import Path

import numpy as np
import pandas as pd

from popteach.errors import InputError, _warn

_PAIRS = {
    "male": ("male_deaths", "male"),
    "female": ("female_deaths", "female"),
    "total": ("deaths", "population"),
}
_OLD = 80


def death_rates(deaths: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """Deaths over people, or over years of exposure, from two tables that `read_ages` gave.

    It has whichever of `male`, `female` and `total` both tables hold. Where there was nobody to
    die, the rate is missing: see `close_ages`.
    """
    pairs = {name: pair for name, pair in _PAIRS.items() if pair[0] in deaths and pair[1] in people}
    if not pairs:
        raise InputError(
            f"Give the deaths first, and then the people. The first table has {list(deaths)}, "
            f"and the second {list(people)}."
        )
    places = _stated_place(deaths), _stated_place(people)
    if all(places) and places[0].casefold() != places[1].casefold():
        _warn(f"The deaths are of {places[0]}, but the people are of {places[1]}.")
    if deaths.index.names != people.index.names:
        raise InputError('Read both files alike: with one year, or with year="all".')
    if deaths.index.nlevels == 2:
        first, second = (set(table.index.unique("year")) for table in (deaths, people))
        if not first & second:
            raise InputError("The deaths and the people have no year in common.")
        if first != second:
            _warn(f"Left out years that only one table has: {sorted(first ^ second)}.")
        deaths, people = (table.loc[sorted(first & second)] for table in (deaths, people))
    if odd := sorted(set(deaths.index) ^ set(people.index)):
        raise InputError(f"The two tables have different age groups, first at {odd[0]}.")
    return pd.DataFrame(
        {name: deaths[d] / people[p].where(people[p] > 0) for name, (d, p) in pairs.items()}
    )


def _stated_place(table: pd.DataFrame) -> str:
    place = str(table.attrs.get("place", ""))
    # A file that names no place lends the table its own name.
    return "" if place == Path(table.attrs.get("source", "")).stem else place


def close_ages(rates: pd.DataFrame, at: int | None = None) -> pd.DataFrame:
    """The death rates, with everyone from the age `at` in one open group.

    Without `at`, it is the last multiple of five below the first zero or missing rate from age 80.
    The group's rate is one over the life expectancy that its own rates give, with each zero or
    missing one replaced by the one before.
    """
    if isinstance(rates, pd.Series):
        return close_ages(rates.to_frame(), at).iloc[:, 0].rename(rates.name)
    if not isinstance(rates, pd.DataFrame) or rates.index.names[-1] != "age":
        raise InputError("Give death rates by age, as read_rates or death_rates gives them.")
    ages = rates.index.get_level_values("age")
    if at is None:
        ragged = ages[(ages >= _OLD) & ~(rates > 0).all(axis="columns")]
        if ragged.empty:
            return rates.copy()
        at = int(ages[(ages % 5 == 0) & (ages < ragged.min())].max())
    if at not in ages:
        raise InputError(f"No age group starts at {at}.")
    if rates.index.nlevels == 2:
        years = rates.index.unique(0)
        return pd.concat({year: close_ages(rates.loc[year], at) for year in years}, names=["year"])
    closed = rates.sort_index().loc[:at].copy()
    closed.loc[at] = [_open_rate(column.sort_index(), at) for _, column in rates.items()]
    return closed


def _open_rate(rates: pd.Series, at: int) -> float:
    old = rates.where(rates > 0).ffill().loc[at:]
    m = old.to_numpy()
    alive = np.r_[1, np.exp(-np.cumsum(m[:-1] * np.diff(old.index))), 0]
    return 1 / np.sum(-np.diff(alive) / m)
