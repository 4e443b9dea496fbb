import numpy as np
import pytest

from popteach import datasets
from popteach.models import arima, balance
from tests.claims.lesson import Lesson, verdict

lesson = Lesson("10")


def test_the_wreckage():
    runs = {name: run.table for name, run in lesson.names.runs.items()}
    assert all(run.inflow[2062] < 0 for run in runs.values())
    lesson.says(f"From {runs['China'].inflow.lt(0).idxmax()}, China's babies")
    lesson.says(f"to about minus {-runs['China'].inflow[2062] / 1e6:.0f} million")
    off = {name: abs(run.theta - run.theta_trend)[2062] for name, run in runs.items()}
    assert off["World"] < 2.5 and off["India"] > 12
    napkin = 2022 + lesson.names.rate[2022] / lesson.names.fall
    assert runs["India"].inflow.lt(0).idxmax() == np.ceil(napkin)
    lesson.says("because the same faults lie hidden in forecasts that happen to look sensible")
    assert abs(runs["World"].population[2032] / lesson.names.un["World"][2032] - 1) < 0.02


def test_the_last_year():
    people = [lesson.names.fitted[y].table.population[2062] / 1e9 for y in (2019, 2020, 2021)]
    lesson.says(
        f"Fitted to 2019, the world has {people[0]:.1f} billion people in 2062. Add 2020, and it "
        f"has {people[1]:.1f} billion. Add 2021, and it has minus {-people[2]:.1f} billion"
    )
    rate = lesson.names.books["World"].r_out
    slopes = [
        arima.fit(rate.loc[1979:y], (0, 2, 1)).predict(2030).diff()[2030] for y in (2019, 2021)
    ]
    assert slopes[0] < 0 < slopes[1]


def test_the_simulation():
    names = lesson.names
    exact = np.sqrt(np.cumsum(np.arange(1, 41) ** 2))
    assert np.allclose(names.rate_errors.std(axis=1), exact, rtol=0.05)
    assert 7.5 < exact[39] / exact[9] < 8
    assert (names.unborn | names.undead).mean() == pytest.approx(2 / 3, abs=0.03)
    lesson.says("nearly eight times as wide", "two thirds of the futures")


def test_the_repairs():
    repaired, un = lesson.names.repaired, lesson.names.un
    for (_, model), (table, _, _) in repaired.items():
        assert (table.inflow > 0).all() == (model != "the thesis's")
    assert repaired["World", "logarithms"][2] == 0
    damped = repaired["World", "a damped trend"]
    assert damped[0].population[2062] == pytest.approx(un["World"][2062], rel=0.03)
    india, china = (repaired[place, "logarithms"][2] for place in ("India", "China"))
    lesson.says(f"{india:.0%} of India's futures and {china:.0%} of China's")
    ours = repaired["China", "a damped trend"][0].inflow[2062] / 1e6
    theirs = datasets.births("China", projected=True)[2062] / 1e6
    lesson.says(
        f"China {ours:.0f} million births in 2062, where the UN expects {theirs:.0f} million"
    )
    lesson.says(f"that happens in {damped[2]:.0%} of the world's futures")
    few = repaired["China", "logarithms"][0].loc[2062]
    assert few.population == pytest.approx(un["China"][2062], rel=0.02)
    lesson.says(f"on only {few.inflow / 1e6:.1f} million births in 2062")
    names = lesson.names
    latest = arima.fit(names.books["China"].r_in.loc[1967:], (1, 1, 0))
    run = names.project("China", latest, names.fit_rate("China", "r_out", (1, 1, 0)))
    assert theirs < run.table.inflow[2062] / 1e6 < (ours + theirs) / 2
    lesson.says("and more because the window ends before the fall of 2020")


def test_no_repair_cures_the_last_year():
    names, world = lesson.names, lesson.names.books["World"]
    for options in ({"order": (1, 1, 0)}, {"order": (0, 2, 1), "log": True}):
        people = []
        for last in (2019, 2021):
            fits = (arima.fit(world[r].loc[1979:last], **options) for r in ("r_in", "r_out"))
            people.append(names.project("World", *fits).table.population[2062])
        assert people[1] < 0.6 * people[0]
    assert "from 2030" in names.runs["China"].problems[0]
    lesson.says("only a wise choice of window patches the second", "it fails within ten years")


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_the_thesis_figures():
    names = lesson.names

    def his_fit(place, rate):
        first, last, order = names.settings[place][rate]
        return arima.fit(names.books[place][rate].loc[first:last] / 100, order, rescale=False)

    his = {}
    for place, books in names.books.items():
        rates = (100 * his_fit(place, r).predict(2062).loc[2022:] for r in ("r_in", "r_out"))
        his[place] = names.balance.project(books, *rates, convention="anikushin").table.population
        lesson.says(f"{his[place].max() / 1e9:.3f} billion in {his[place].idxmax()}")
    ours = names.runs["China"].table.population[2062]
    lesson.says(
        f"{round(his['China'][2062] / 1e6, -1):.0f} million people, where we have "
        f"{round(ours / 1e6, -1):.0f}"
    )
    best = arima.fit(names.books["China"].r_in.loc[1967:2019] / 100, (0, 2, 1))
    assert 0 < his_fit("China", "r_in").aic - best.aic < 0.35


def test_the_mothers_of_2040_were_alive_in_2021():
    rates = datasets.fertility("China", projected=True).loc[2040]
    assert rates.loc[20:].sum() / rates.sum() > 0.9
    lesson.says("because both come from people of known ages")


def test_the_interval_that_failed():
    table = lesson.solved.table
    assert list(table.index[table.real < table.lower]) == [2018, 2019, 2020, 2021]
    lesson.says("Births were below the interval by 2018")


def test_a_step_left_out_fails():
    inflow = lesson.solved.china.inflow
    assert verdict("10.3", arima.fit(inflow.loc[1979:], (0, 1, 1)).predict(2062)[2062]) != "right"
    assert verdict("10.3", arima.fit(inflow, (0, 1, 1), log=True).predict(2062)[2062]) != "right"
    assert verdict("10.2", lambda paths, year: (paths.loc[:year] <= 0).any().mean()) != "right"
    assert verdict("10.4", lambda rate, slope, phi: rate + slope / (1 - phi)) != "right"
    final = lesson.solved.final_level(1.31, -0.04, 0.8)
    assert final == pytest.approx(lesson.names.damped(1.31, -0.04, 0.8, 500))


def test_indias_impossible_futures_come_from_the_pandemic():
    books = lesson.names.books["India"]
    fits = (
        lesson.names.fit_rate("India", "r_in", log=True),
        arima.fit(books.r_out.loc[1979:2019], (0, 2, 1), log=True),
    )
    rates = (fit.simulate(2062, seed=seed).loc[2022:] for seed, fit in enumerate(fits))
    impossible = (balance.project_paths(books, *rates) < 0).any().mean()
    lesson.says(f"India's would be {impossible:.0%} if its outflow's window stopped before")


def test_a_coefficient_of_minus_one_averages_the_whole_window():
    lesson.says("unless the MA coefficient is near -1")
    fit = lesson.names.fit_rate("India", "r_in", log=True)
    changes = np.log(lesson.names.books["India"].r_in.loc[1979:2021]).diff()
    slope = np.log(fit.predict(2062)).diff().iloc[-1]
    assert slope == pytest.approx(changes.mean(), rel=0.01) and slope < 1.5 * changes.iloc[-1]


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
