import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from statsmodels.tsa.stattools import kpss

from popteach import datasets
from popteach.models import arima
from tests.claims.lesson import COUNTRIES, Lesson

lesson = Lesson("09b", by_sentence=True)


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Three forecasts of Sweden differ in only one number",
        "ARIMA(p, d, q) puts the pieces of lesson 09 together",
        "Maximum likelihood chooses the parameters that best explain the data",
        "Choose $d$ first. Then AIC chooses $p$ and $q$: lower is better, and within 2 take the "
        "simpler model.",
        "Check that the residuals have no memory left",
        "Backtest the forecast, against a simple rival",
    )


def test_the_likelihood_by_hand():
    for phi in (0, 0.5, 1):
        heights = norm.pdf([0.05 - phi * 0.10, 0.04 - phi * 0.05], 0, 0.05)
        lesson.says("| {:.1f} and {:.1f} | {:.0f} |".format(*heights, heights.prod()))


def test_the_top_of_the_hill():
    names = lesson.names
    sizes = pd.Series({phi: (names.shocks_if(phi) ** 2).mean() for phi in names.curve.index})
    assert names.curve.idxmax() == sizes.idxmin() == pytest.approx(names.phi, abs=0.05)
    assert min(names.log_likelihood(0.5), names.log_likelihood(0.7)) > names.curve.max() - 1
    lesson.says(
        "A good φ explains the data with small shocks",
        rf"It is near $\phi = {names.phi:.1f}$, where the shocks are smallest. The top is rounded, "
        "so 0.5 and 0.7 explain the data almost as well.",
    )


def test_the_standard_error():
    phi, error = lesson.names.phi, lesson.names.standard_error
    lesson.says(
        f"The data choose φ = {phi:.2f}, plus or minus {2 * error:.2f}",
        f"here {phi - 2 * error:.2f} to {phi + 2 * error:.2f}",
    )
    histories = np.random.default_rng(0).normal(size=(71, 2000))
    for year in range(1, 71):
        histories[year] += phi * histories[year - 1]
    estimates = (histories[1:] * histories[:-1]).sum(0) / (histories[:-1] ** 2).sum(0)
    assert estimates.std() == pytest.approx(error, rel=0.25)
    lesson.says("The standard error says how precisely we know each one")


def test_aic_and_the_residuals():
    names = lesson.names
    fits = {order: arima.fit(names.fertility, order) for order in names.orders}
    aic = pd.Series([fit.aic for fit in fits.values()], list(map(str, fits)))
    assert aic.idxmin() == "(1, 1, 0)" and aic["(2, 1, 2)"] < aic.min() + 2 < aic["(0, 1, 1)"]
    assert aic["(2, 1, 0)"] - aic.min() == pytest.approx(2, abs=0.01)
    lesson.says(
        "AIC charges a price for each parameter",
        f"log-likelihood is {names.result.llf:.1f}",
        f"+ 4 = {aic.min():.0f}",
    )
    assert 0 < names.result.llf - names.log_likelihood(names.phi) < 1
    lesson.says("a little above ours")
    walk, ours = (fits[p, 1, 0].tests()["Ljung–Box, lags 1–10"] for p in (0, 1))
    assert walk < 0.05 < ours == pytest.approx(names.p_value)
    lesson.says("A good model leaves white noise behind")


def test_no_turns():
    names = lesson.names
    for year, table in names.ahead.items():
        steps = np.diff([names.fertility[year], *table.forecast]) / names.changes[year]
        assert (steps > 0).all() and (np.diff(steps) < 0).all()
    lesson.says(
        f"No. From 1990 it forecasts {names.ahead[1990].forecast[1995]:.2f} for 1995, and the real "
        f"value was {names.fertility[1995]:.2f}. This model continues the latest change, and lets "
        "it fade. It cannot forecast a turn."
    )


def test_all_the_countries():
    level, line, ours = lesson.names.errors.mean()
    real = 5 * datasets.fertility(COUNTRIES[-1]).sum(axis="columns")
    careful = arima.fit(real.loc[:2010], (1, 1, 0)).predict(2015)[2015]
    assert lesson.names.path[-1] == pytest.approx(careful, abs=0.002)
    assert 0.9 * line < ours < line < 0.7 * level
    lesson.says("Five years ahead, ARIMA(1, 1, 0) narrowly beats a straight line")


@pytest.mark.slow
def test_a_new_order_for_each_forecast_does_worse():
    errors = []
    for place in COUNTRIES:
        real = 5 * datasets.fertility(place).sum(axis="columns")
        for year in (1990, 2000, 2010):
            known = real.loc[:year]
            d = next(d for d in range(5) if kpss(np.diff(known, d))[1] >= 0.05)
            table = arima.search(known, d)
            order = min(table.order[table.aic < table.aic.min() + 2], key=sum)
            errors.append(abs(arima.fit(known, order).predict(year + 5) - real)[year + 5])
    assert np.mean(errors) > lesson.names.errors["ARIMA(1, 1, 0)"].mean()
    assert f"The mean error rose, to {np.mean(errors):.2f}" in lesson.words


@pytest.mark.slow
def test_most_of_that_rise_comes_from_no_differencing():
    fixed = lesson.names.errors["ARIMA(1, 1, 0)"]
    origins = [(place, year) for place in COUNTRIES for year in (1990, 2000, 2010)]
    rises, pulled, fell = [], [], []
    for (place, year), usual in zip(origins, fixed, strict=True):
        real = 5 * datasets.fertility(place).sum(axis="columns")
        known = real.loc[:year]
        if kpss(known)[1] >= 0.05:
            table = arima.search(known, 0)
            order = min(table.order[table.aic < table.aic.min() + 2], key=sum)
            forecast = arima.fit(known, order).predict(year + 5)[year + 5]
            rises.append(abs(forecast - real[year + 5]) - usual)
            differenced = arima.fit(known, (1, 1, 0)).predict(year + 5)[year + 5]
            pulled.append(abs(forecast - known.mean()) < abs(differenced - known.mean()))
            fell.append(real[year + 5] < min(known[year], known.mean()))
    largest_rise = 0.205 * len(fixed) - fixed.sum()  # for a mean that is printed as 0.20
    assert sum(rises) > largest_rise / 2
    assert "Most of the rise came where KPSS chose" in lesson.words
    assert np.mean(pulled) > 0.9 and np.mean(fell) > 0.9
    assert "pulled towards the old mean, but fertility nearly always fell" in lesson.words


def test_the_thesis_backtest():
    names = lesson.names
    real = names.world.population[2020]
    lesson.says(
        "The thesis's ARIMA misses the world of 2020 by "
        f"{names.run.table.population[2020] / real - 1:.1%}",
        f"the straight line's error is {names.line / real - 1:.1%}",
    )


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
