import itertools
import re

import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import balance, game
from tests.claims.lesson import HARD_PLACES, Lesson, verdict
from tests.reference import printed

lesson = Lesson("07")
ORIGINS = (2002, 2008, 2014)


def scores(explorer, **settings):
    said = lesson.readout(explorer, nature="revealed", **settings)
    return {name: float(score) for name, score in re.findall(r"(\w+): (-?\d+\.\d+)", said)}


def test_four_criteria_give_four_answers():
    payoffs = lesson.names.payoffs
    assert payoffs.idxmax().nunique() > 1
    assert game.choose(payoffs, optimism=0.95).nunique() == 4
    before, after = (p.min(axis=1).idxmax()[6:] for p in (payoffs, payoffs.drop(columns="exodus")))
    lesson.says(f"from a fall of {before} to one of {after}")


def test_the_three_rounds():
    ruler = [scores("rounds", origin=origin)["Ruler"] for origin in ORIGINS]
    lesson.says("The ruler scores {:.2f}, {:.2f} and {:.2f}".format(*ruler))
    his = scores("rounds", origin=2014, fall_in=0.17, fall_out=0.2)["You"]
    lesson.says(f"the paper's move scores {his:.2f}")
    books = lesson.names.senegal
    for origin, rival in zip(ORIGINS, ruler, strict=True):
        assert scores("rounds", origin=origin, fall_in=0, fall_out=0)["You"] > rival
        silly = lesson.names.move(books.loc[:origin], 0, 0, origin + 6)
        for flow in ("inflow", "outflow"):
            assert silly[flow].sum() > books[flow][silly.index].sum()


def test_the_silly_move_on_other_books():
    names = lesson.names
    assert names.senegal.discrepancy.sum() > 0
    for first, origin in itertools.product((1950, 1990), ORIGINS):
        books = balance.table(datasets.flows("Senegal").loc[first:])
        known = books.loc[:origin]
        silly, line = names.move(known, 0, 0, origin + 6).population, names.ruler(known, origin + 6)
        wins = names.payoff(silly, books.population) > names.payoff(line, books.population)
        assert wins == (first == 1950)
    lesson.says("the same move narrowly loses all three rounds. (Summed from 1950, it wins them.)")


def test_choosing_again():
    names, books = lesson.names, lesson.names.senegal
    again = {}
    for player in (names.autopilot, names.ruler):
        rounds = pd.concat(player(books.loc[:year], year + 6) for year in ORIGINS)
        again[player] = names.payoff(rounds, books.population)
        once = names.payoff(player(books.loc[:2002], 2020), books.population)
        assert 100 - once > 4 * (100 - again[player])
    assert again[names.ruler] > again[names.autopilot]
    rates = (balance.trend(books[name].loc[:2002], 2020) for name in ("r_in", "r_out"))
    flows = balance.project(books.loc[:2002], *rates).table[["inflow", "outflow"]]
    lesson.says(f"take both flows below zero by {flows.lt(0).idxmax().max()}")


def test_a_short_theta_sees_the_inflow_and_a_sensible_move_can_fail():
    names, germany = lesson.names, balance.table(datasets.flows("Germany").loc[1976:2000])
    gaps = [names.theta_gap(germany, names.move(germany, fall, 0.1, 2010)) for fall in (0.1, 0.2)]
    assert gaps[0] < gaps[1]
    assert names.theta_gap(names.senegal, names.move(names.senegal, 0.1, 0, 2035)) > 1
    lesson.says("as in Germany, it sees both", "admissible does not mean plausible")


def test_the_two_theta_columns_of_table_2():
    paper, names = printed("zakharov_t2_senegal_backtest").set_index("year"), lesson.names
    known = names.senegal.loc[:2014]
    implied = names.move(known, 0.17, 0.2, 2020).theta
    assert list(implied) == list(paper.theta_implied)
    assert list(names.theta_trend(known, paper.index)) == list(paper.theta_extrapolated)
    lesson.says(
        f"Its trend is {', '.join(map(str, paper.theta_extrapolated))}, and its implied values "
        f"are {', '.join(map(str, paper.theta_implied))}"
    )
    people = printed("zakharov_t3_t4_senegal_forecast").population.iloc[-1]
    lesson.says(f"its {people:,.0f} people in 2050")


def test_theta_narrows_only_the_outflow_and_only_in_the_long_run():
    names, books = lesson.names, lesson.names.senegal
    moves = itertools.product(ORIGINS, (0, 0.3, 0.6), np.arange(0, 0.61, 0.1))
    gaps = [
        names.theta_gap(books.loc[:y], names.move(books.loc[:y], a, b, y + 6)) for y, a, b in moves
    ]
    assert np.mean(np.array(gaps) <= 1) > 0.7
    assert (names.grid.groupby("out").gap.nunique() == 1).all()
    assert names.passed.any() and names.grid.out[names.passed].max() < 0
    assert 2035 - names.move(books, 0.1, -0.1, 2035).theta[2035] <= 2020
    lesson.says(f"That is because $\\theta$ is already {books.theta[2020]:.0f} years")
    assert 1 / 4 < 1 - books.outflow[2020] / books.outflow[2019] < 1 / 3
    assert names.theta_gap(books, names.run.table) > 1
    lesson.says("outflow dropped by over a quarter", "check rules this move out")


def test_the_senegal_that_stops_dying():
    end = lesson.names.run.table.loc[2050]
    leaving = 1000 * end.outflow / end.population
    lesson.says(
        f"{end.population / 1e6:.0f} million people, and only {round(end.outflow, -3):,.0f}"
    )
    today = datasets.vital_events("Senegal", "paper").loc[2020]
    assert 1000 * today.deaths / today.population / leaving == pytest.approx(8, abs=0.5)
    lesson.says(f"That is {leaving:.1f} per 1,000, an eighth")
    births = datasets.births("Senegal", projected=True)
    assert (lesson.names.run.table.inflow.loc[2040:] < births.loc[2040:2050]).all()
    lesson.says("The total agrees with the UN's only because the paper also has fewer births")


def test_where_skill_counts():
    brazil = scores("anywhere", fall_in=0.2, fall_out=0.15)
    lesson.says(f"score {brazil['You']:.1f}, against the ruler's {brazil['Ruler']:.1f}")
    gain = datasets.flows("Brazil").population.diff().loc[2001:2010]
    assert gain.is_monotonic_decreasing
    rwanda = scores("anywhere", place="Rwanda", origin=1990)
    lesson.says(
        f"the ruler is out by {100 - rwanda['Ruler']:.0f}% on average, and the autopilot by "
        f"{100 - rwanda['Autopilot']:.0f}%"
    )


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_every_country_on_the_menu_can_be_played():
    assert set(HARD_PLACES) <= set(lesson.names.countries)
    for place, origin in itertools.product(lesson.names.countries, (1980, 1990, 2000, 2010)):
        assert len(scores("anywhere", place=place, origin=origin)) == 3, place


def test_giving_senegal_its_deaths_back():
    books, r_in = lesson.solved.senegal, lesson.solved.r_in
    end = balance.project(books, r_in, balance.trend(books.r_out, 2050, -0.005)).table.loc[2050]
    assert round(1000 * end.outflow / end.population) == 6
    lesson.says(f"a slope near -0.005 does it, and gives {end.population / 1e6:.1f} million")
    births = datasets.births("Senegal", projected=True).loc[2022:2050].sum()
    his = lesson.names.run.table.loc[2022:]
    assert his.inflow.sum() < births
    assert his.outflow.sum() < births - (lesson.names.un[2050] - lesson.names.un[2022])
    lesson.says("The two totals agreed because the paper's two flows were both smaller")
    lesson.says(f"the UN's {lesson.names.un[2050] / 1e6:.1f} million")


def test_a_referee_that_shows_the_future_fails():
    def careless(player, books, origins, length):
        forecasts = (player(books, origin + length) for origin in origins)
        return [lesson.names.payoff(f, books.population) for f in forecasts]

    assert verdict("07.4", careless) != "right"
    assert verdict("07.4", lambda *given: pd.Series(lesson.solved.referee(*given))) == "right"
    assert verdict("07.2", lambda payoffs, odds: payoffs @ odds) != "right"


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
