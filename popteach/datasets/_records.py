"""All that is known of a place, in a form that can be cut off at any year."""

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from popteach.datasets import _stocks, _tables
from popteach.datasets._flows import migration
from popteach.datasets._places import Place, by_code, find
from popteach.datasets._rates import birth_rates, fertility, mortality
from popteach.datasets._tables import WPP, Source, described, period

_NEWEST = 2025
_NOTE = "The split by sex is that of the latest fifth year, so no year depends on a later one."


def records(
    places: str | Iterable[str] | None = None, *, newest: bool = False
) -> dict[str, dict[str, Any]]:
    """Each place's record, by name; by default every country above a million people in 2020.

    A record is a dict of `population`, `ages`, `fertility` and `births` for 1950–2021 and, where
    there are any, `mortality` and `migration` for every tenth year.

    With `newest`, the population and ages are the 2024 revision's, for every fifth year to 2025,
    and there are no `births`. The figures after 2023, and fertility after 2021, are projected.
    """
    known = _stocks.places()
    if places is None:
        wanted = [*map(find, known.query("iso3 != '' and population > 1e6").index)]
    else:
        wanted = [*map(find, [places] if isinstance(places, str) else places)]
        for place in () if newest else wanted:
            _stocks.check_rounding(place)
    found = {}
    for place in wanted:
        found[place.name] = record = _newest(place) if newest else _record(place)
        if known.at[place.name, "has_rates"]:
            record |= {"mortality": mortality(place.name), "migration": migration(place.name)}
    return found


def _newest(place: Place) -> dict[str, Any]:
    ages = _stocks.ages_2024(place).loc[:_NEWEST]
    tables = {"population": ages["population"].groupby("year").sum(), "ages": ages}
    note = f"The figure for {_NEWEST} is the UN's projection from 2023."
    record = {
        name: described(table, place, WPP[2024], "observed", "1 July", note)
        for name, table in tables.items()
    }
    return record | {"fertility": birth_rates(place).loc[:_NEWEST].copy()}


def _record(place: Place) -> dict[str, Any]:
    population, ages, births = _counts(place)
    return {
        "population": described(population, place, WPP[2022], "observed", "1 July", ""),
        "ages": described(ages, place, WPP[2022], "derived", "1 July", _NOTE),
        "fertility": fertility(place.name),
        "births": described(births, place, WPP[2022], "derived", "calendar year", _NOTE),
    }


@functools.cache
def _counts(place: Place) -> tuple[pd.Series, pd.DataFrame, pd.Series]:
    both = period(_stocks.both_sexes_2022(place), WPP[2022], projected=False)
    fifth = _tables.rows("wpp2024_ages.csv.gz", place, "the UN's 2024 revision")
    is_female, counts = fifth["sex"].to_numpy() == "female", fifth[both.columns].to_numpy()
    female, everyone = counts[is_female], counts[is_female] + counts[~is_female]
    shares = np.divide(female, everyone, out=np.full(female.shape, 0.5), where=everyone > 0)
    latest = np.searchsorted(fifth.index[is_female], both.index, side="right") - 1
    women = (shares[latest] * both.to_numpy()).round()
    rates = fertility(place.name)
    births = (rates.to_numpy() * women[:, both.columns.isin(rates.columns)]).sum(axis=1).round()
    return (
        pd.Series(both.to_numpy().sum(axis=1), both.index, name="population"),
        _stocks.by_year_and_age(both, women),
        pd.Series(births, both.index, name="births"),
    )


def arima_league() -> pd.DataFrame:
    """The league's rows for `"balance_arima"`, which is too slow to run in a lesson."""
    table = _tables.read("arima_league.csv.gz").fillna({"problem": ""})
    note = "Origins 1980, 1990 and 2000, and horizons of 5 to 20 years."
    return described(table, by_code()[900], Source("popteach", "2022"), "derived", "1 July", note)


def league_by_origin() -> pd.DataFrame:
    """Three methods' median errors after twenty years, in %, from each origin of 1965–2001."""
    table = _tables.read("league_by_origin.csv").set_index("origin")
    note = "Over all the countries of `records()`."
    return described(table, by_code()[900], Source("popteach", "2022"), "derived", "1 July", note)
