"""The fall of total fertility, as a small version of the UN's model (Alkema and others, 2011).

Five years' fall is a double logistic curve of the level, times the place's own pace, plus a shock.
Low fertility is pulled back up instead.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import curve_fit
from scipy.special import expit

from popteach.errors import InputError, _warn
from popteach.models import _labels
from popteach.models._inputs import Array, numbers, whole

__all__ = ["Fit", "fit"]

_STEP = 5
_WIDTH = 0.5  # Of each side of the curve, in children.
_RECENT_STEPS = 2  # A pace does not last: older steps make the backtests worse.
_BORROWED = 1.0  # Children of fall at the world's pace that are added to each place's own.
_PACE_SD = 0.4
_LOW, _PULL = 1.7, 0.1  # Below this level, each step closes this share of the gap to it.
_CALM = 2.5  # Shocks have one size above this level, and another below it.
_LEAST, _MOST = 0.5, 12.0
_FEWEST_FALLS, _FEWEST_STEPS = 10, 3


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """`params` has the curve's `top`, `low` and `high`, and the shocks' `sd_low` and `sd_high`.

    `pace` is each place's multiple of the curve, and `latest` its fertility in the last `year`.
    """

    params: dict[str, float]
    pace: pd.Series
    latest: pd.Series
    year: int

    def curve(self, children: ArrayLike) -> Array:
        """The world's fall in five years, from these levels."""
        top, low, high = (self.params[name] for name in ("top", "low", "high"))
        return _double_logistic(numbers("children", children), top, low, high)

    def simulate(self, place: str, until: int, paths: int = 1000, seed: int = 0) -> pd.DataFrame:
        """Children per woman in every fifth year from the last one fitted, a column for each path.

        The last row is the first at or after `until`.
        """
        if place not in self.latest.index:
            raise InputError(f"{place!r} is not a column of the table that was fitted.")
        if np.isnan(self.latest[place]):
            raise InputError(f"{place} has no value for {self.year}, from which its paths start.")
        years = range(self.year, whole("until", until, at_least=self.year + 1) + _STEP, _STEP)
        paths = whole("paths", paths, at_least=1)
        random = np.random.default_rng(whole("seed", seed, at_least=0))
        paces = random.normal(self.pace[place], _PACE_SD, paths).clip(min=0)
        rows = [np.full(paths, self.latest[place])]
        for _ in years[1:]:
            now = rows[-1]
            fall = _expected_fall(now, paces * self.curve(now))
            shocks = random.normal(
                0, np.where(now > _CALM, self.params["sd_high"], self.params["sd_low"])
            )
            rows.append((now - fall + shocks).clip(min=_LEAST))
        return pd.DataFrame(np.array(rows), pd.Index(years, name="year"))

    def __repr__(self) -> str:
        terms = ", ".join(f"{name} = {value:.2f}" for name, value in self.params.items())
        return f"The transition of {len(self.pace)} places, to {self.year}: {terms}"


def fit(tfr: pd.DataFrame) -> Fit:
    """Fit children per woman, with a row for each year and a column for each place.

    It uses every fifth year, counting back from the last. A place that lacks some of its last ten
    years leans more on the world's pace, with a warning.
    """
    table = _every_fifth_year(tfr)
    levels, falls = table.iloc[:-1], -table.diff().shift(-1).iloc[:-1]
    # A place's transition begins at its highest level.
    begun = (levels >= table.max()).cummax() & falls.notna()
    level, fall = levels.to_numpy()[begun], falls.to_numpy()[begun]
    calm = level <= _CALM
    if min(calm.sum(), (~calm).sum()) < _FEWEST_FALLS:
        raise InputError(
            f"The curve needs {_FEWEST_FALLS} five-year changes from above {_CALM} children, and "
            f"as many from below. There are {(~calm).sum()} and {calm.sum()}. Add places or years."
        )
    bounds = ([0, 1, 4], [3, 4, _MOST])
    shape = curve_fit(_double_logistic, level, fall, [0.5, 2.5, 7], bounds=bounds, ftol=1e-12)[0]
    shocks = fall - _expected_fall(level, _double_logistic(level, *shape))
    params = dict(zip(("top", "low", "high"), shape.tolist(), strict=True))
    params |= {"sd_low": float(shocks[calm].std()), "sd_high": float(shocks[~calm].std())}

    recent = falls.iloc[-_RECENT_STEPS:]
    expected = levels.iloc[-_RECENT_STEPS:].apply(_double_logistic, args=tuple(shape))
    if len(short := recent.columns[recent.count() < _RECENT_STEPS]):
        _warn(
            f"The last ten years are incomplete for {', '.join(map(str, short[:5]))}"
            f"{' and others' * (len(short) > 5)}. The world's pace stands in for what is missing."
        )
    pace = (recent.sum() + _BORROWED) / (expected[recent.notna()].sum() + _BORROWED)
    return Fit(params, pace.rename("pace"), table.iloc[-1], int(table.index[-1]))


def _double_logistic(level: Array, top: float, low: float, high: float) -> Array:
    return top * expit((level - low) / _WIDTH) * expit((high - level) / _WIDTH)


def _expected_fall(level: Array, on_the_curve: Array) -> Array:
    return np.where(level > _LOW, on_the_curve, _PULL * (level - _LOW))


def _every_fifth_year(tfr: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(tfr, pd.DataFrame) or tfr.isna().all(axis=None):
        raise InputError("Give a table with a row for each year and a column for each place.")
    if _labels.look_like_years(_labels.as_numbers(tfr.columns)):
        raise InputError("The years are the table's columns. Turn it round with table.T.")
    tfr = tfr.dropna(how="all")
    years = numbers("The years (the table's rows)", tfr.index)
    if (years % 1).any() or years.min() < 1000:
        raise InputError(f"The rows must be whole calendar years. The first is {years[0]:g}.")
    for labels in (pd.Index(years.astype(int)), tfr.columns):
        if labels.has_duplicates:
            raise InputError(f"{labels[labels.duplicated()][0]} is in the table twice.")
    table = tfr.apply(pd.to_numeric, errors="coerce").astype(float)
    wrong = tfr.notna().to_numpy() & ~((table >= _LEAST) & (table <= _MOST)).to_numpy()
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        advice = f"Give children per woman, from {_LEAST} to {_MOST:g}, and not per 1,000 women."
        if np.isnan(table.iloc[row, column]):
            advice = "That is not a number. Leave an unknown value empty."
        raise InputError(
            f"{tfr.columns[column]} has {tfr.iloc[row, column]} in {years[row]:g}. {advice}"
        )
    fifth = range(int(years.max()), int(years.min()) - 1, -_STEP)[::-1]
    if len(fifth) <= _FEWEST_STEPS:
        raise InputError(f"The curve needs at least {_FEWEST_STEPS * _STEP} years of history.")
    if len(present := set(fifth) & set(years)) <= max(_FEWEST_STEPS, len(fifth) * 2 // 3):
        raise InputError(
            f"It needs rows five years apart, counting back from {fifth[-1]}. "
            f"There is no {max(set(fifth) - present)}."
        )
    return table.set_axis(years.astype(int)).reindex(fifth)
