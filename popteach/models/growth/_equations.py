"""The growth laws that have no formula, and are followed with Euler's method."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from popteach.errors import InputError
from popteach.models._inputs import Array, number, numbers, positive_series

MONTH = 1 / 12
_MOST_STEPS = 2_000_000


@dataclass(frozen=True)
class Setup:
    """All that a run needs besides its parameters. The past ends at the start."""

    past_years: Array
    past_values: Array
    step: float
    policy_year: float

    @property
    def longest_delay(self) -> float:
        return float(np.ptp(self.past_years)) or math.inf

    def run(
        self, year: Array, alpha: float, C: float, gamma: float, tau: float = 0, omega: float = 0
    ) -> Array:
        first, step = self.past_years[-1], self.step
        if max(year.max(initial=first) - first, tau) / step > _MOST_STEPS:
            raise InputError(
                f"That would take over {_MOST_STEPS:,} steps of {step:g} years. "
                "Give a longer step, or a shorter stretch of years."
            )
        times = first + step * np.arange(math.ceil((year.max(initial=first) - first) / step) + 1)
        gains = step / alpha * np.exp(-omega * np.maximum(times[:-1] - self.policy_year, 0))
        whole, part = divmod(float(tau / step), 1)
        before = first + step * np.arange(-whole - 1, 1)
        path = (gamma * np.interp(before, self.past_years, self.past_values)).tolist()
        # Plain floats: this loop is where a fit spends its time.
        now, minus_eta, expm1 = path[-1], float(-alpha / C), math.expm1
        # Unlike slices, the pairs see what is appended on the way.
        for (earlier, later), gain in zip(itertools.pairwise(path), gains.tolist(), strict=False):
            lagged = later + part * (earlier - later)
            now -= gain * lagged * expm1(minus_eta * lagged)
            path.append(now)
        values = np.nan_to_num(path[len(before) - 1 :], nan=np.inf, posinf=np.inf)
        return np.interp(year, times, values)


def setup(start: Any, history: Any, step: Any, policy_year: Any) -> Setup:
    if np.shape(start) != (2,):
        raise InputError(f"start is a year and a population, such as (1950, 2.5e9); got {start!r}.")
    years = np.array([number("The starting year", start[0])])
    values = np.array([number("The starting population", start[1], above=0)])
    if isinstance(history, pd.Series):
        known, sizes = positive_series(history)
        if not (earlier := known < years[0]).any():
            raise InputError(f"The history has no year before the start, {years[0]:g}.")
        years, values = np.r_[known[earlier], years], np.r_[sizes[earlier], values]
    elif not isinstance(history, str) or history != "constant":
        raise InputError(
            'history is "constant", or a Series that covers the years before the start.'
        )
    return Setup(years, values, number("step", step, above=0), number("policy_year", policy_year))


def policy(
    year: ArrayLike,
    alpha: float,
    C: float,
    gamma: float,
    tau: float,
    omega: float,
    *,
    start: tuple[float, float],
    policy_year: float = 1967,
    history: pd.Series | str = "constant",
    step: float = MONTH,
) -> Array:
    """The `delayed` law, with its growth multiplied by exp(−ω (t − policy_year)) from that year."""
    t, given = numbers("Years", year), setup(start, history, step, policy_year)
    if (t < start[0]).any():
        raise InputError(
            f"This law is followed forwards from {start[0]:g}, and has no value for {t.min():g}."
        )
    if number("tau", tau, at_least=0) > given.longest_delay:
        raise InputError(
            f"A delay of {tau:g} years reaches back before the history's first year, "
            f"{given.past_years[0]:g}. Give a longer history."
        )
    sizes = (number(name, x, above=0) for name, x in (("alpha", alpha), ("C", C), ("gamma", gamma)))
    alpha, C, gamma = sizes
    return given.run(t, alpha, C, gamma, tau, number("omega", omega, at_least=0))


def delayed(
    year: ArrayLike,
    alpha: float,
    C: float,
    gamma: float,
    tau: float,
    *,
    start: tuple[float, float],
    history: pd.Series | str = "constant",
    step: float = MONTH,
) -> Array:
    """The `saturating` law, with the population of τ years ago on its right-hand side.

    Before the start the population is held `"constant"`, or read from a Series (and scaled by γ).
    """
    return policy(year, alpha, C, gamma, tau, 0, start=start, history=history, step=step)


def saturating(
    year: ArrayLike,
    alpha: float,
    C: float,
    gamma: float,
    *,
    start: tuple[float, float],
    step: float = MONTH,
) -> Array:
    """Population under dN/dt = (N / α) (1 − exp(−N α / C)).

    `start` is a year and its observed population; the curve begins at γ times that.
    """
    return policy(year, alpha, C, gamma, 0, 0, start=start, step=step)


def limit(given: Setup, alpha: float, C: float, gamma: float, tau: float, omega: float) -> float:
    """Where the policy law levels off."""
    if omega == 0:
        return math.inf
    wait = min(15 / omega, 1000)
    end = max(given.policy_year, given.past_years[-1]) + wait
    reached = given.run(np.array([end]), alpha, C, gamma, tau, omega)
    # All the growth still to come is that of this many years with no policy.
    left = math.exp(-omega * (end - given.policy_year)) / omega
    rest = Setup(np.zeros(1), reached, max(left / 5000, MONTH), 0)
    return float(rest.run(np.array([left]), alpha, C, 1)[0])
