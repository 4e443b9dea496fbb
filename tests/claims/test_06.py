import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import balance
from tests.claims.lesson import COUNTRIES, HARD_PLACES, Lesson, verdict

lesson = Lesson("06", by_sentence=True)


def test_our_accounts_and_our_loop_are_the_packages():
    names = lesson.names
    assert np.allclose(names.r_in, names.senegal.r_in, equal_nan=True)
    assert np.allclose(names.r_out, names.senegal.r_out, equal_nan=True)
    last = names.run.table.loc[2023]
    assert names.people == pytest.approx(last.population + last.inflow - last.outflow)
    assert names.rates.loc[1991].min() > 100 and names.rates.loc[2020].max() < 5
    assert names.r_in.loc[1991:2019].is_monotonic_decreasing
    for flow in (names.inflow, names.outflow):
        assert flow.diff().abs().idxmax() == 2020
    for flow in (names.inflow, names.outflow):
        assert flow.diff().abs().max() / flow.max() > 0.05
        assert flow.cumsum().diff().diff().abs().max() / flow.sum() < 0.01
    lesson.says("both flows jump in 2020", "Yearly flows are rough. Their running sums are smooth")
    lesson.says(
        "Choose the rates, and the population follows",
        "A population is its starting size, plus one running sum, minus another",
    )


def test_senegals_inflow_is_its_births():
    assert (lesson.names.events.net_migration < 0).all()
    lesson.says("In Senegal more migrants leave than arrive, so its inflow is just its births")


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Keep a running sum at each door",
        "Describe each sum by the percentage that it gains",
        "θ is the number of years by which the outflow lags",
        "Always turn rates back into flows",
        r"$\theta$ is the number of years by which the outflow's sum lags behind the inflow's",
    )


def test_constant_births_give_a_falling_rate():
    def rate(growth):
        births = pd.Series(growth ** np.arange(31.0))
        return (100 * births / births.cumsum().shift()).dropna()

    assert np.allclose(rate(1), 100 / np.arange(1, 31))
    assert rate(1.03).is_monotonic_decreasing
    names = lesson.names
    lesson.says(
        "The rate falls almost as Senegal's does. The second year doubles the sum, the third adds "
        "a half, and the fourth a third: after $n$ years the rate is $100/n$. Even with births "
        "rising by 3% a year, the rate falls in every year. So most of the decline is arithmetic. "
        "All that is special to Senegal lies in the thin gap between the dots and the line: "
        f"{names.r_in[2020]:.1f}% against {rate(1)[30]:.1f}% by 2020. But 1% of Senegal's sum is "
        f"about {5000 * round(names.came[2019] / 100 / 5000):,.0f} births a year. The rates are "
        "easy to forecast roughly, and a rough forecast of them is not good enough."
    )


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_the_rates_fall_by_arithmetic_everywhere():
    for place in COUNTRIES:
        flows = datasets.flows(place)
        early, late = (balance.table(flows.loc[year:]).r_in for year in (1950, 1990))
        assert late[2020] < late[1992] / 3 and late[2020] > early[2020], place
    lesson.says(
        "The sums' rates fall mostly by arithmetic, and depend on the year in which you began to "
        "count"
    )


def test_a_small_change_of_slope():
    usual, steeper = (lesson.readout("sensitivity", fall=f).split()[-1][:-1] for f in (0.1, 0.12))
    lesson.says(f"About half of them go: {usual} become {steeper}")
    lesson.says("Over decades, a tiny change in a rate's slope is a large change in births")
    assert 0.4 < 1 - int(steeper.replace(",", "")) / int(usual.replace(",", "")) < 0.6
    accounts = lesson.names.senegal
    future = balance.trend(accounts.r_in, 2050, -0.1)
    lesson.says(
        "Over thirty years the extra 0.02 a year adds up to 0.6 of a point. So the rate in 2050 is "
        f"{future[2050] - 0.6:.1f}%, and not {future[2050]:.1f}%"
    )
    flow = balance.project(accounts, future, balance.trend(accounts.r_out, 2050, 0)).table.inflow
    assert 2021 < flow.idxmax() < 2050
    lesson.says(
        "Notice also that a straight line for the rate is a curve for the flow, which first rises "
        "and then falls. Nobody chose that turning point. It is hidden in the slope."
    )


def test_theta():
    accounts = lesson.names.accounts
    for place in ("Senegal", "Mali"):
        assert 0.5 < (accounts[place].theta[2020] - accounts[place].theta[1990]) / 30 < 0.65
    assert accounts["Germany"].theta.max() < 8
    assert accounts["Bulgaria"].theta.isna().all()
    steady = pd.DataFrame({"population": 1e3, "inflow": 3.0, "outflow": 1.0}, range(1990, 2030))
    gaps = balance.table(steady).theta
    assert gaps[2025] - gaps[1995] == 20
    lesson.says(
        "In Senegal and Mali it keeps widening, by a little over one year in every two. Their "
        "inflow is much larger than their outflow, so the outflow's sum falls further and further "
        r"behind. In Germany the two flows are close, and $\theta$ stays small. Bulgaria lost more "
        r"people than it gained from the first year, so it has no $\theta$."
    )
    came, left = lesson.names.came, lesson.names.left
    lesson.says(
        f"the outflow's sum had reached {left[2013] / 1e6:.1f} million. The inflow's sum first "
        f"passed that number in {came.ge(left[2013]).idxmax()}"
    )


def test_the_principle_holds_for_random_flows():
    flows = pd.DataFrame(np.random.default_rng(0).uniform([1, 0], [9, 1], (40, 2)))
    flows = flows.set_axis(["inflow", "outflow"], axis=1).set_axis(range(1980, 2020))
    table = balance.table(flows.assign(population=1e3)).loc[1995:]
    tau, came = table.index - table.theta, flows.inflow.cumsum()
    assert (came[tau].to_numpy() >= table.cum_outflow).all()
    assert (came.shift(fill_value=0)[tau].to_numpy() < table.cum_outflow).all()
    lesson.says("The balance principle is true of any two sums")


def test_the_papers_accounts_do_not_close():
    gained = lesson.names.senegal.discrepancy.sum()
    lesson.says(f"they gain {round(gained, -3):,.0f} people whom no flow explains")


def test_any_country_keeps_accounts():
    for place in HARD_PLACES:
        accounts = lesson.for_place(place)[0].own
        assert (accounts[["inflow", "outflow"]] >= 0).all(axis=None)
        assert accounts.discrepancy.abs().max() < 1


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


@pytest.mark.filterwarnings("ignore::popteach.DataWarning")
def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
