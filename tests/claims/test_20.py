import numpy as np
import pytest

from popteach import DataWarning, datasets
from popteach.models import compare, lifetable
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("20")


def crude(table):
    return 1000 * np.average(table.rate, weights=table.people)


def test_denmark_is_safer_and_older():
    n = lesson.names
    lesson.says("ten of every 1,000 Danish women died, and only five", "about 40% faster")
    assert (round(crude(n.denmark)), round(crude(n.mexico))) == (10, 5)
    assert (n.denmark.rate < n.mexico.rate).all()
    fair = n.standardise(n.mexico.rate, n.denmark.people)
    assert fair == pytest.approx(compare.standardise(n.mexico.rate, n.denmark.people))
    assert 1000 * fair / crude(n.denmark) == pytest.approx(1.4, abs=0.04)


def test_the_standard_changes_the_order_only_where_curves_cross():
    lesson.says("With Japan's ages India is safer than Egypt", "Their curves cross")
    tables = lesson.names.tables
    worse = tables["India"].rate - tables["Egypt"].rate
    assert worse @ tables["Japan"].people < 0 < worse @ tables["Niger"].people
    assert (worse.loc[:10] > 0).all() and (worse.loc[65:] < 0).all()
    lesson.says("a younger standard will lower every rate")
    for name in lesson.names.names:
        old, young = (
            compare.standardise(tables[name].rate, tables[s].people) for s in ("Japan", "Niger")
        )
        assert young < old


def test_the_smr_has_its_own_weights():
    n = lesson.names
    lesson.says(
        "about half as many deaths again", "because the SMR weights by Mexico's own young ages"
    )
    assert n.observed / n.expected == pytest.approx(1.5, abs=0.03)
    ratio = n.mexico.rate / n.denmark.rate
    assert ratio.loc[:40].min() > ratio.loc[65:].max()
    # The same rates in an older population give a lower SMR.
    older = compare.standardised_ratio(
        n.mexico.rate @ n.denmark.people, n.denmark.people, n.denmark.rate
    )
    assert older < 1.4


def test_kitagawas_parts():
    n = lesson.names
    ages, rates = 1000 * n.by_composition.sum(), 1000 * n.by_rates.sum()
    lesson.says(
        f"puts it {ages:.1f} per 1,000 above Mexico. Its lower rates take {-rates:.1f} back"
    )
    lesson.says("leaves the gap in their crude rates")
    assert ages + rates == pytest.approx(crude(n.denmark) - crude(n.mexico))


def test_japan_aged_and_russia_sickened():
    def parts(place, year):
        a, b = lesson.names.women(place, 1980), lesson.names.women(place, year)
        return compare.kitagawa(a.rate, a.people, b.rate, b.people).sum()

    lesson.says("The rates pulled it down", "Russia up to 2000, where both parts are positive")
    assert parts("Japan", 2020).rates < 0 < parts("Japan", 2020).sum()
    assert (parts("Russia", 2000) > 0).all()
    assert (
        1.8
        < crude(lesson.names.women("Japan", 2020)) / crude(lesson.names.women("Japan", 1980))
        < 2
    )
    for place in ("Japan", "Russia", "India", "Denmark"):
        assert (1000 * parts(place, 2020)).between(-13, 18).all()


def test_the_same_gap_at_different_ages():
    n = lesson.names
    assert np.allclose(n.years, compare.arriaga(n.russia, n.sweden))
    india = compare.arriaga(n.life("India", 2010), n.life("Japan", 2010))
    lesson.says(f"could expect {n.years.sum():.0f} more years", f"by {india.sum():.0f} years too")
    lesson.says("Two-thirds of the Russian gap", "only about a quarter")
    assert n.years.loc[20:64].sum() / n.years.sum() == pytest.approx(2 / 3, abs=0.02)
    assert india.loc[20:64].sum() / india.sum() == pytest.approx(0.25, abs=0.03)
    assert india.loc[:4].sum() > 2 * india.loc[5:].max()


def test_what_a_cure_is_worth():
    n = lesson.names

    def gain(*causes):
        return compare.without_cause(n.men, n.shares[list(causes)].sum(axis=1)).ex[0] - n.men.ex[0]

    chance = n.dying.sum() / 100
    age = n.dying.T @ (n.men.index + n.men.ax) / n.dying.sum()
    assert n.cured.ex[0] == pytest.approx(n.chiang.ex[0], abs=0.03)
    lesson.says(
        f"whose life expectancy is {n.men.ex[0]:.0f}",
        f"Only {gain('cancer'):.1f} years",
        f"gain about {gain('cancer') / chance.cancer:.0f} years each",
        "because they are already about 70",
        f"alone gives {gain('cardiac'):.1f} years",
        f"the two together {gain('cancer', 'cardiac'):.1f}",
    )
    assert chance.cancer == pytest.approx(0.25, abs=0.005) and abs(age.cancer - 70) < 2
    lesson.says("kill little over a quarter as many, but cost half as much")
    assert 0.25 < chance.violent / chance.cancer < 0.3 and age.violent < 60
    assert gain("violent") / gain("cancer") == pytest.approx(0.5, abs=0.03)
    assert gain("cancer", "cardiac") > gain("cancer") + gain("cardiac") + 2


def test_the_cautions():
    n = lesson.names
    both = compare.without_cause(n.men, n.shares.cancer + n.shares.cardiac)
    lesson.says("Over a quarter of that double gain is lived beyond 90")
    assert 0.25 < (both.Lx[90] - n.men.Lx[90]) / (both.Tx[0] - n.men.Tx[0]) < 0.33
    lesson.says("it can differ by a year or two")
    one_way = (n.sweden.lx[65] - n.russia.lx[65]) / 1e5 * (n.sweden.ex[65] - n.russia.ex[65])
    assert 1 < one_way < 2.5
    lesson.says("as they do for the United States and Denmark")
    american = lesson.for_place("United States")[0]
    assert american.parts.rates < 0 and american.gap.sum() < 0 < american.gap.loc[65:].sum()
    lesson.says(f"could move the ratio by {2 / 212**0.5:.0%}")


def test_one_year_can_be_unusual():
    lesson.says("2010 holds Haiti's earthquake")
    before, then, after = (lesson.names.life("Haiti", year).ex[0] for year in (2000, 2010, 2020))
    assert then < min(before, after) - 10


def test_removing_heart_disease_draws_the_warning_that_the_exercise_names():
    n = lesson.names
    lesson.says("warns that the oldest now live surprisingly long")
    with pytest.warns(DataWarning, match="does not fit the younger ages"):
        lesson.solved.years_gained(n.all_causes, n.counts.cardiac)


def test_the_labels_changed():
    women = 1000 * datasets.danish_causes("female")
    change = women.loc[1953, 75] - women.loc[1943, 75]
    lesson.says(
        f"fell by {-change.nervous_and_mental:.0f} per 1,000",
        f"their strokes rose by {change.cerebrovascular:.0f}",
    )


def test_the_model_answers():
    s = lesson.solved
    lesson.says(
        f"from {s.crude[0]:.1f} to {s.crude[-1]:.1f} per 1,000", "a little below where it began"
    )
    assert 0.9 < s.fair[-1] / s.fair[0] < 1 and s.crude[-1] > 1.5 * s.crude[0]
    assert s.smr < 1 and s.from_children > 0.5


def test_other_pairs():
    for place in HARD_PLACES:
        names = lesson.for_place(place)[0]
        assert (names.gap.sum() == lesson.names.gap.sum()) == (place in ("Qatar", "Tuvalu"))


def test_the_checks():
    def counts_for_shares(rates_a, people_a, rates_b, people_b):
        return [(people_b - people_a) @ (rates_a + rates_b) / 2, (rates_b - rates_a) @ people_a]

    def by_chiang(every, one):
        table = lifetable.life_table(every, sex="male")
        return compare.without_cause(table, one / every).ex[0] - table.ex[0]

    assert verdict("20.2", counts_for_shares) != "right"
    assert verdict("20.4", by_chiang) == "right"


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
