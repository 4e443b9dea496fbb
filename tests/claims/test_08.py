import numpy as np
import pytest

from popteach import datasets
from popteach.models import balance
from tests.claims.lesson import COUNTRIES, Lesson, verdict

lesson = Lesson("08", by_sentence=True)
pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Ask whether that year was an accident", "Give a range of dates, and not one year"
    )


def test_the_history_in_the_flows():
    names = lesson.names
    india, china = names.accounts["India"], names.accounts["China"]
    assert india.inflow.idxmax() == 2001 and india.outflow.diff().idxmax() == 2021
    assert (china.outflow / china.inflow)[[1960, 2021]].min() > 0.99
    waits = [
        [names.last_wait(india[rate].loc[:year]) for year in (1989, 1999, 2009, 2019)]
        for rate in ("r_in", "r_out")
    ]
    assert (np.diff(waits) > 0).all()
    lesson.says(
        "India's waits have been getting longer",
        f"We found last waits of {waits[0][2]} and {waits[1][2]} years",
        f"which was {names.last_wait(names.accounts['World'].r_in)} years",
    )


def test_the_backtest():
    names = lesson.names
    last = names.india.loc[2009]
    line = last.population + (last.inflow - last.outflow) * np.arange(1, 13)
    assert abs(line / names.india.population.loc[2010:] - 1).mean() <= names.errors.mean()
    lesson.says(
        f"In the thesis's backtest, India's mean error is {names.errors.mean():.1%}",
        "the straight-line forecast, which repeats the gain of 2009, does just as well here",
    )


def test_three_peaks():
    names = lesson.names
    for run in names.runs.values():
        assert (run.table.outflow > run.table.inflow).idxmax() == run.peak_year
    lesson.says("A population peaks when its outflow overtakes its inflow")
    gaps = [abs(run.peak_year - names.un[place].idxmax()) for place, run in names.runs.items()]
    lesson.says(
        "The thesis finds three peaks India's is {} years from the UN's date. China's is {} years "
        "from it, and the world's is {}".format(*gaps)
    )


def test_the_anchor():
    names = lesson.names
    for place, waits in names.waits.items():
        before, during = (names.forecast(place, *waits, year, year) for year in (2019, 2021))
        assert before.table.population.idxmax() - during.table.population.idxmax() == 16
    usual, pandemic = (names.forecast("India", 40, 70, 2021, year) for year in (2020, 2021))
    assert (pandemic.table.outflow - usual.table.outflow > 3e6).all()
    births = names.accounts["China"].inflow
    assert 1 - births[2021] / births[2019] == pytest.approx(1 / 4, abs=0.02)
    lesson.says(
        "By 16 years, in all three places. If a flow was unusual in the anchor's year, the "
        "forecast keeps it unusual in every later year. India's deaths were very high in 2021, so "
        "that anchor gives it a pandemic that never ends. China's births were very low: they fell "
        "by a quarter from 2019 to 2021.",
        "A trend carries an unusual anchor into every future year",
        f"India peaks in {pandemic.peak_year} instead of {usual.peak_year}",
    )


def test_the_wait():
    runs = {wait: lesson.names.forecast("World", wait, 80, 2021, 2019) for wait in (40, 50, 60, 70)}
    early, usual, late, none = (run.peak_year for run in runs.values())
    assert none is None and runs[70].table.population.idxmax() == 2100
    lesson.says(
        f"They are {late - early} years apart: {early} and {late}. With a wait of 70 years, the "
        "world is still growing when the chart ends in 2100. Its largest value is then in 2100, "
        "but that is not a peak."
    )
    ours, theirs = runs[50].table.inflow, datasets.births("World", projected=True)
    lesson.says(f"the births turn negative in {ours.lt(0).idxmax()}")
    lesson.says(
        f"{ours[usual] / 1e6:.0f} million births in {usual}, where the UN expects "
        f"{theirs[usual] / 1e6:.0f} million"
    )


def test_the_shift_follows_from_the_gain():
    usual, pandemic = (lesson.names.forecast("India", 40, 70, 2021, y) for y in (2020, 2021))
    high, low = ((run.table.inflow - run.table.outflow) / 1e6 for run in (usual, pandemic))
    between = slice(pandemic.peak_year, usual.peak_year)
    assert round((high - low).loc[between].mean()) == 7
    assert round(-high.diff().loc[between].mean(), 1) == 0.5
    lesson.says(
        f"about 7 / 0.5 = {usual.peak_year - pandemic.peak_year} years apart",
        "When the flows cross at a small angle, a small change moves the date far",
        "When the yearly gain falls slowly, a small change in it moves the peak by many years",
    )


def test_real_peaks():
    names = lesson.names
    misses = np.array(names.misses)
    assert (abs(misses) <= 5).mean() == pytest.approx(1 / 4, abs=0.03) and (misses > 5).mean() > 0.5
    lesson.says("The rule finds about one real peak in four to within five years")
    others = []
    for place in COUNTRIES:
        past = datasets.population(place)
        if past.idxmax() >= 2016 or past.max() <= datasets.population(place, projected=True).max():
            others.append(place)
    early = [place for place in others if names.forecast_peak(place, 1980) < 2016]
    assert all(datasets.population(place).idxmax() >= 2016 for place in early)
    lesson.says(
        f"In these {len(misses) // 4} countries, which have peaked, its date is usually too late",
        f"give {len(early)} of the other {len(others)} countries a false peak before 2016",
    )


def test_the_headline():
    world = lesson.solved.world
    peaks = [
        balance.project(
            world,
            balance.trend(world.r_in, 2100, -1 / years),
            balance.trend(world.r_out, 2100, -1 / 80, anchor=anchor),
        ).peak_year
        for years in (40, 50, 70)
        for anchor in (2019, 2021)
    ]
    assert None in peaks
    lesson.says(f"anywhere from {min(filter(None, peaks))} to beyond 2100")
    lesson.says(f"The real peak came in {datasets.flows('Japan').population.idxmax()}")


def test_a_step_left_out_fails():
    def first_to_last(people):
        years = people.index[people >= 0.99 * people.max()]
        return years[-1] - years[0] + 1

    def spoils_the_origin_too(method, series, origin):
        return method(series.where(series.index < origin, 2 * series), origin) - method(
            series, origin
        )

    def spoils_the_original(method, series, origin):
        before = method(series, origin)
        series.loc[origin + 1 :] *= 2
        return method(series, origin) - before

    assert ".copy()" in verdict("08.5", spoils_the_original)
    assert "sign" in verdict("08.5", lambda *given: abs(lesson.solved.leak(*given)))
    assert verdict("08.2", first_to_last) != "right"
    assert verdict("08.5", spoils_the_origin_too) != "right"
    assert verdict("08.1", None) not in ("right", "blank")


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
