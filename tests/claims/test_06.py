import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import balance
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("06")


def test_our_books_and_our_loop_are_the_packages():
    names = lesson.names
    assert np.allclose(names.r_in, names.senegal.r_in, equal_nan=True)
    assert np.allclose(names.r_out, names.senegal.r_out, equal_nan=True)
    last = names.run.table.loc[2023]
    assert names.people == pytest.approx(last.population + last.inflow - last.outflow)
    assert names.rates.loc[1991].min() > 100 and names.rates.loc[2020].max() < 5
    assert names.r_in.loc[1991:2019].is_monotonic_decreasing
    for flow in (names.inflow, names.outflow):
        assert flow.diff().abs().idxmax() == 2020
    lesson.says("both flows jump in 2020")


def test_constant_births_give_a_falling_rate():
    def rate(growth):
        births = pd.Series(growth ** np.arange(31.0))
        return (100 * births / births.cumsum().shift()).dropna()

    assert np.allclose(rate(1), 100 / np.arange(1, 31))
    assert rate(1.03).is_monotonic_decreasing
    names = lesson.names
    lesson.says(
        f"{names.r_in[2020]:.1f}% against {rate(1)[30]:.1f}% by 2020",
        f"between {round(names.inflow[2020], -3):,.0f} births and 320,000",
    )


def test_a_small_change_of_slope():
    usual, steeper = (lesson.readout("sensitivity", fall=f).split()[-1][:-1] for f in (0.1, 0.12))
    lesson.says(f"{usual} become {steeper}")
    assert 0.4 < 1 - int(steeper.replace(",", "")) / int(usual.replace(",", "")) < 0.6
    books = lesson.names.senegal
    future = balance.trend(books.r_in, 2050, -0.1)
    lesson.says(f"0.6 of a point, out of the {future[2050]:.1f} that were left")
    flow = balance.project(books, future, balance.trend(books.r_out, 2050, 0)).table.inflow
    assert 2021 < flow.idxmax() < 2050


def test_theta():
    books = lesson.names.books
    for place in ("Senegal", "Mali"):
        assert 0.5 < (books[place].theta[2020] - books[place].theta[1990]) / 30 < 0.65
    assert books["Germany"].theta.max() < 8
    assert books["Bulgaria"].theta.isna().all()
    steady = pd.DataFrame({"population": 1e3, "inflow": 3.0, "outflow": 1.0}, range(1990, 2030))
    gaps = balance.table(steady).theta
    assert gaps[2025] - gaps[1995] == 20
    lesson.says("by a little over one year in every two", "would grow by two years in three")
    lesson.says(f"By the end of 2002, {lesson.names.left[2002] / 1e6:.1f} million people had left")


def test_the_papers_bookkeeping():
    lost = abs(lesson.names.senegal.discrepancy.sum())
    lesson.says(f"a discrepancy of {round(lost, -3):,.0f} people in all")
    mali = lesson.names.books["Mali"]
    rates = [balance.trend(mali[name], 2021, -0.1) for name in ("r_in", "r_out")]
    his, ours = (
        balance.project(mali, *rates, **options).table.population[2021] / mali.population[2020] - 1
        for options in ({"convention": "zakharov"}, {})
    )
    lesson.says(
        f"gain {his:.1%} in the first year of its forecast, where it should gain {ours:.1%}"
    )


def test_any_country_keeps_books():
    for place in HARD_PLACES:
        books = lesson.for_place(place)[0].own
        assert (books[["inflow", "outflow"]] >= 0).all(axis=None)
        assert books.discrepancy.abs().max() < 1


def test_the_audit():
    india = balance.table(datasets.flows("India", "paper"))
    assert balance.table(datasets.flows("Mali")).discrepancy.abs().max() < 1
    lesson.says(f"India's to within {india.discrepancy.abs().max():.0f} people")
    assert lesson.names.came[2020] == 13_193_578


def test_a_step_left_out_fails():
    assert verdict("06.2", lambda total, rates: [total * r / 100 for r in rates]) != "right"
    assert verdict("06.4", lambda came, left: len(came) - 1) != "right"
    flows = lesson.solved.implied_flows
    assert verdict("06.2", lambda total, rates: np.array(flows(total, rates))) == "right"
    assert verdict("06.5", lambda n, i, o, a, b: n + sum(flows(i, a))) != "right"


def test_dividing_by_a_typical_inflow_is_not_theta():
    assert verdict("06.4", lambda came, left: (sum(came) - sum(left)) // came[-1]) != "right"


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
