import numpy as np
import pytest

from popteach import datasets
from popteach.models import backtest, balance
from tests.claims.lesson import Lesson, verdict
from tests.reference import printed

lesson = Lesson("08")


def test_the_history_in_the_flows():
    india, china = lesson.names.books["India"], lesson.names.books["China"]
    assert india.inflow.idxmax() == 2001 and india.outflow.diff().idxmax() == 2021
    assert (china.outflow / china.inflow)[[1960, 2021]].min() > 0.99
    waits = np.diff([india.r_in.lt(level).idxmax() for level in (6, 5, 4, 3, 2)])
    assert ((waits[1:] / waits[:-1] > 1.35) & (waits[1:] / waits[:-1] <= 1.5)).all()
    lesson.says("The waits grow by nearly half each time")


def test_one_year_changes_the_winner():
    names, ratios = lesson.names, []
    for origin in (2009, 2010):
        known = names.india.loc[:origin]
        rates = balance.trend(known.r_in, 2021, -1 / 20), balance.trend(known.r_out, 2021, -1 / 50)
        trends, last = balance.project(known, *rates).table.population, known.iloc[-1]
        ruler = last.population + (last.inflow - last.outflow) * (trends.index.to_series() - origin)
        ratios.append(names.mean_miss(trends) / names.mean_miss(ruler))
    assert 1 < ratios[0] < 1.2 and ratios[1] < 0.5
    lesson.says("From 2009 the ruler just wins, and from 2010 the trends win easily")


def test_anchors_and_slopes_move_the_peak():
    names = lesson.names
    usual = names.runs["India"].peak_year
    pandemic = names.forecast("India", 40, 70, 2021, 2021).peak_year
    assert usual - pandemic == 14 == names.runs["China"].peak_year - names.un["China"].idxmax()
    lesson.says(f"India peaks in {pandemic} and not in {usual}")
    lesson.says(f"the peak is in {names.forecast('India', 60, 70, 2021, 2020).peak_year}")
    assert names.runs["China"].table.inflow[2022] > names.books["China"].inflow[2021] + 2e6
    latest = names.forecast("China", 60, 75, 2021, 2021).table.population.idxmax()
    assert latest == names.un["China"].idxmax()
    lesson.says(f"China's peak is in {latest}, as the UN says")


def test_the_edge_of_the_chart_is_no_peak():
    assert lesson.readout("peak", years_in=90, years_out=40).startswith("Still growing in 2100.")


def test_why_peaks_are_slippery():
    run, books = lesson.names.runs["India"], lesson.names.books["India"]
    gain = run.table.inflow - run.table.outflow
    crossings = np.interp([0, 1e6], -gain.loc[2050:2065], range(2050, 2066))
    assert np.ptp(crossings) == pytest.approx(2, abs=0.1)
    lesson.says("puts its peak two years later")
    shrinking = (gain[run.peak_year - 5] - gain[run.peak_year + 5]) / 10
    lesson.says(f"India's gain shrinks by about {shrinking / 1e6:.1f} million a year")
    lesson.says(f"a mistake of {1e6 / books.inflow[2021]:.0%} in today's figure")
    births, people = datasets.births("India", projected=True), lesson.names.un["India"]
    assert run.table.inflow[2062] < min(8e6, births[2062] / 2)
    short = 1 - run.table.outflow[2062] / (births[2062] - people.diff()[2062])
    lesson.says(f"Its outflow is {short:.0%} below the UN's too")
    lesson.says(f"They run out altogether in {run.table.inflow.le(0).idxmax()}")


def test_what_theta_can_see():
    gaps = {
        name: (run.table.theta - run.table.theta_trend).loc[:2062]
        for name, run in lesson.names.checked.items()
    }
    assert gaps["India"].abs().max() < 2
    lesson.says(f"is {-gaps['India, anchored in 2021'][2062]:.0f} years below it by 2062")
    lesson.says(f"nearly as far, by {abs(gaps['World'][2062]):.0f} years")
    assert abs(gaps["China"][2062]) == pytest.approx(abs(gaps["World"][2062]), abs=1.5)
    for place in ("India", "China"):
        books, run = lesson.names.books[place], lesson.names.runs[place].table
        came = np.r_[books.cum_inflow.iloc[-1], run.inflow / 2].cumsum()
        halved = balance.project(books, run.r_in * 0 + 100 * np.diff(came) / came[:-1], run.r_out)
        assert halved.table.theta.loc[:2062].equals(run.theta.loc[:2062])


@pytest.mark.filterwarnings("ignore:The intervals from")
def test_libyas_books_leak_and_the_backtest_does_not():
    names = lesson.names
    assert names.libya.outflow[2010] > 5 * names.libya.outflow[2009]
    assert names.libya.population[2011] == names.july.loc[2010:2011].mean()
    record = names.records["Libya"]
    spoiled = {
        name: table.mul(np.where(table.index.get_level_values(0) > 2010, 3, 1), axis=0)
        for name, table in record.items()
    }
    real, other = (backtest.run(names.methods, {"Libya": r}, [2010], 10) for r in (record, spoiled))
    assert real.forecast.equals(other.forecast) and not real.observed.equals(other.observed)


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_the_autopilot_loses_and_a_leak_would_flatter_it():
    misses = lesson.names.misses
    assert 0.6 < (misses.Trends > misses.Ruler).mean() < 2 / 3
    assert (misses.Trends < misses.Ruler)["India"].all()
    leaky = []
    for place, origin in misses.index:
        books = balance.table(datasets.flows(place))
        known = books.loc[:origin]
        rates = (balance.trend(known[name], origin + 11) for name in ("r_in", "r_out"))
        in_july = balance.project(known, *rates).table.population.loc[origin + 10 :].mean()
        leaky.append(100 * abs(in_july / datasets.population(place)[origin + 10] - 1))
    lesson.says(f"its median miss is {np.median(leaky):.1f}% and not {misses.Trends.median():.1f}%")
    for place, origin in misses.Trends.nlargest(3).index:
        moved = datasets.migration(place, yearly=True).loc[origin - 5 : origin]
        assert moved.abs().max() > 0.05


def test_the_thesis_tables():
    tables = {"India": "t14_india", "China": "t16_china", "World": "t18_world"}
    his = {
        p: printed(f"anikushin_{t}_trend").set_index("year").population for p, t in tables.items()
    }
    for people in his.values():
        lesson.says(f"{people.max() / 1e9:.3f} billion in {people.idxmax()}")
    runs = lesson.names.runs
    assert [his[p].idxmax() - runs[p].peak_year for p in his] == [0, 3, 0]
    higher = (his["World"] - runs["World"].table.population).dropna() / 1e6
    assert np.ptp(higher) < 0.01
    lesson.says(f"Its world is {higher.mean():.0f} million higher than ours in every year")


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


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
