import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import lexis, lifetable
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("19")


def so_far(place):
    return lexis.by_cohort(datasets.fertility(place).loc[:, 15:45]).cumsum(axis="columns")


def test_the_opening():
    n = lesson.names
    lesson.says(
        f"was {n.tfr[1990]:.1f} children per woman. Nine years later it was {n.tfr[1999]:.2f}"
    )
    women = lifetable.life_table(datasets.mortality("Czechia", 2000).female, sex="female")
    assert 0.5 < lifetable.reproduction(women, n.rates.loc[1999]).nrr < 0.6
    lesson.says("nearly halve each generation", "has had anything like so few")
    assert n.completed.min() > 1.8


def test_the_curve_moves():
    rates = lesson.names.rates
    lesson.says("the rate at 20–24 had lost over half its height", "the peak was ten years later")
    change = rates.loc[1999] - rates.loc[1990]
    assert -change[20] > rates.loc[1990, 20] / 2 and change.loc[30:].abs().max() < 0.003
    assert rates.loc[2020].idxmax() - rates.loc[1990].idxmax() == 10


def test_cohorts_are_steadier():
    n = lesson.names
    assert n.children == pytest.approx(n.completed[1972])
    lesson.says(f"ended with about {n.completed[1972]:.1f} children", "about a quarter of a child")
    assert n.completed[1950] - n.completed[1972] == pytest.approx(0.25, abs=0.03)
    lesson.says("have both all but vanished")
    assert np.ptp(n.completed) < 0.25 * np.ptp(n.tfr.loc[1961:1998])


def test_speed_sets_the_depth_and_nothing_overshoots():
    lesson.says("To 1.5.", "The depth depends on the speed of the slipping")
    for months in range(-3, 7):
        for duration in (5, 25):
            table = lesson.names.invented(months, duration)
            period = table.sum(axis="columns")
            assert np.allclose(lesson.names.completed_fertility(table), 2, atol=1e-3)
            assert np.allclose(period.loc[1990 : 1989 + duration], 2 * (1 - months / 12), atol=1e-3)
            assert np.allclose(period.loc[1990 + duration :], 2, atol=1e-3)


def test_the_adjustment_undoes_a_pure_postponement():
    table = lesson.names.invented(4, 20)
    assert lesson.names.tempo_adjusted(table)[2000] == pytest.approx(2, abs=1e-3)
    assert lesson.names.mean_age(table)[1980] == pytest.approx(25, abs=1e-3)


def test_losing_young_births_passes_for_postponement():
    lesson.says("the formula calls that postponement")
    start = lesson.names.rates.loc[1990]
    fading = {t: start * np.where(start.index < 25, 1 - 0.06 * t, 1) for t in range(10)}
    fading = pd.DataFrame(fading).T
    assert 5 * fading.loc[5].sum() < 1.6 and lesson.names.tempo_adjusted(fading)[5] > 1.8


def test_what_timing_explains_in_czechia():
    n = lesson.names
    lesson.says("nearly four months a year", "about two-thirds of the fall since 1990")
    assert 3.5 < 6 * (n.age[2000] - n.age[1998]) < 4
    left = (n.adjusted[1990] - n.adjusted[1999]) / (n.tfr[1990] - n.tfr[1999])
    assert 1 - left == pytest.approx(2 / 3, abs=0.05)
    lesson.says("removes little of the boom of the 1970s")
    boom = slice(1973, 1978)
    assert (n.adjusted.loc[boom].mean() - 2.08) > 0.6 * (n.tfr.loc[boom].mean() - 2.08)


def test_losing_late_births_passes_for_earlier_births():
    lesson.says("the mean age of all births falls although nobody has a child any sooner")
    start = datasets.fertility("South Korea").loc[1960, 15:45]
    fading = pd.DataFrame({t: start * np.where(start.index >= 30, 0.9**t, 1) for t in range(3)}).T
    assert lesson.solved.adjusted_tfr(fading, 1) < 0.8 * 5 * fading.loc[1].sum()


def test_the_adjustment_helps_where_fertility_is_low():
    tables = {year: lesson.names.misses(year) for year in (1968, 1973, 1980, 1988, 1990, 1995)}
    assert all(table.countries.sum() == 161 for table in tables.values())
    left = pd.DataFrame({year: t.iloc[:, 1] / t.iloc[:, 0] for year, t in tables.items()})
    low, high = left.loc["under 2.1"], left.loc["2.1 or more"]
    lesson.says("removes over half of the miss", "it removes none", "about a quarter at best")
    assert (low.loc[1980:] < 0.5).all() and high[1990] > 1 and 0.7 < high.min() < 0.8
    lesson.says("Nor does it always help the low: try `misses(1973)`")
    assert low[1973] > 1
    with pytest.raises(ValueError, match="incomplete"):
        lesson.names.misses(2005)


def test_koreas_lost_late_births_fool_the_adjustment():
    n = lesson.names
    lesson.says("adjusted rate runs too low. Births after 30 were dying out")
    cohorts = n.completed_fertility(n.own).rename(lambda born: born + n.usual_age)
    assert (n.tempo_adjusted(n.own) - cohorts).loc[1975:1984].max() < 0
    frozen = n.own.copy()
    frozen.loc[:, 30:] = n.own.loc[1975, 30:].to_numpy()
    assert n.mean_age(n.own)[1984] < n.mean_age(n.own)[1975] - 2
    assert n.mean_age(frozen)[1984] > n.mean_age(frozen)[1975]


def test_korea_catches_up_far_less():
    tables = [so_far("Czechia"), so_far("South Korea")]
    for table in tables:
        lesson.says(f"as much as {(table.loc[1965] - table.loc[1975]).max():.2f} children behind")
    for born, age, words in (
        (1975, 45, "that, and the Koreans"),
        (1985, 36, "their widest gap, and the Koreans only"),
    ):
        gaps = [table.loc[born - 10] - table.loc[born] for table in tables]
        czech, korean = (1 - gap[age] / gap.max() for gap in gaps)
        lesson.says(f"By {age} the Czechs had made up {czech:.0%} of {words} {korean:.0%}")
    assert lesson.names.tempo_adjusted(lesson.names.own)[2018] < 1.3


def test_other_places_draw():
    for place in HARD_PLACES:
        assert "nan" not in lesson.for_place(place)[0].chart.readout


def test_the_checks():
    czech = lesson.solved.czech
    assert 0.5 < lesson.solved.made_up < 1
    lesson.says("Most of the children came later, and some never did.")
    assert (
        verdict("19.2", lambda rates, born, age: 5 * rates.loc[born + 25, : age - 1].sum())
        != "right"
    )
    assert verdict("19.4", lambda rates, year: 5 * czech.loc[1994].sum()) != "right"


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
