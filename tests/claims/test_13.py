import numpy as np
import pytest

from popteach import InputError, datasets
from popteach.models import matrix, twosex
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("13")


def factor(**settings):
    return float(lesson.readout("levers", **settings).split()[2].rstrip("."))


def test_down_up_and_down():
    total = datasets.population("Russia").loc[1995:]
    assert total.index[-1] == lesson.names.runs.index[-1]
    lesson.says(f"shrank until {total.idxmin()}, grew until {total.loc[2008:].idxmax()}")
    deaths = lesson.names.mortality.loc[[20, 40, 60]]
    assert (deaths.male / deaths.female).round().between(3, 4).all()


def test_the_men_do_not_count():
    names = lesson.names
    assert np.allclose(names.ours, names.G)
    assert names.mothers.growth_factor == pytest.approx(names.found.growth_factor, abs=1e-12)
    assert 1.8 < np.log(names.found.growth_factor) / np.log(0.9938) < 2
    assert factor(men=50) == factor() < factor(women=50) < factor() + 0.001
    assert factor(births=118) == pytest.approx(0.9938, abs=2e-4)
    lesson.says(f"rise to about {1.18 * 5 * names.fertility.sum():.2f} children per woman")


def test_the_three_runs():
    runs = lesson.names.runs
    assert lesson.names.theta == pytest.approx(runs.theta[2010])
    assert runs.theta.loc[:2018].idxmin() in (2003, 2004, 2005)
    assert runs.theta.idxmax() in (2010, 2011, 2012)
    misses = runs[["free", "one_step", "corrected"]].sub(runs.observed, axis=0).abs()
    assert (misses.corrected > misses.one_step).mean() > 0.4
    assert misses.iloc[1:].mean().min() > runs.observed.diff().abs().mean()
    assert misses.free[2021] > 8 * misses[["one_step", "corrected"]].max().max()
    lesson.says('the "corrected" total is often further from the data')


def test_smearing():
    assert lesson.readout("smear", years=30).startswith("In the right group: 18.")
    cohort = np.linalg.matrix_power(lesson.names.ageing([0] * 15), 30)[:, 0]
    assert cohort @ np.arange(0, 75, 5) == pytest.approx(30, abs=0.01) and cohort[12:].sum() > 0.005
    names = lesson.names
    real = names.ages.female[2015].loc[20:60]
    by_leslie, by_G = ((run.loc[20:60] - real).abs().sum() for run in (names.by_leslie, names.by_G))
    assert round(by_G / by_leslie) == 2
    lesson.says("Eighteen", "because its step is as long as its groups")
    halving = np.log(0.5) / np.log([names.per_year, names.found.growth_factor])
    lesson.says("halves in {:.0f} years and not {:.0f}".format(*halving))


def test_the_papers_results():
    names = lesson.names
    now, stable = (
        twosex.broad_shares(x).female["60+"] for x in (names.observed.loc[2018], names.found.stable)
    )
    lesson.says(f"{now:.0%} of women were 60 or over in 2018, against {stable:.0%}")
    assert names.runs.theta[2014] < names.runs.theta.max()
    assert names.found.reducible and not matrix.analyse(names.W[:10, :10]).reducible


def test_any_country_works_or_says_why_not():
    for place in HARD_PLACES[:-1]:
        names, _ = lesson.for_place(place)
        assert np.isfinite(names.miss) and (names.miss < -0.5) == (place == "Qatar")
    with pytest.raises(InputError, match="Tuvalu"):
        lesson.for_place("Tuvalu")


def test_the_exercises_morals():
    solved = lesson.solved
    assert np.ptp(solved.factors) > 0.9938 - lesson.names.found.growth_factor
    assert solved.runs.theta.mean() < 1 and round(solved.change, 2) == -0.25
    lesson.says("one grew by a quarter while the other lost a quarter")


def test_a_step_left_out_fails():
    ours = lesson.solved.two_sex
    assert "exchanged" in verdict("13.4", lambda m, w, b, girls: ours(m, w, b, 1 - girls))
    assert verdict("13.4", lambda m, w, b, girls: ours(w, m, b, girls)) != "right"
    assert "totals" in verdict("13.5", lambda G, x, y: y.sum() / (G @ x).sum())


def test_haitis_earthquake_hides_its_emigrants():
    lesson.says("hold an earthquake, which here stands in for its emigrants")
    deaths, births, counts = lesson.names.average_rates("Haiti")
    ordinary = datasets.mortality("Haiti").loc[[2000, 2020]].groupby("age").mean()
    observed = twosex.vectors(datasets.ages("Haiti").loc[1995:])
    runs = (twosex.runs(twosex.build(d, births, counts).G, observed) for d in (deaths, ordinary))
    with_it, without = (run.free[2021] / run.observed[2021] - 1 for run in runs)
    assert abs(with_it) < 0.03 < 0.08 < without
    assert (datasets.migration("Haiti").loc[2000:] < 0).all()


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
