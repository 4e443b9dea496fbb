import numpy as np
import pytest

from popteach import DataWarning
from popteach.models import compare
from tests.claims.lesson import Lesson

lesson = Lesson("20b", by_sentence=True)


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Each age gets the part of the gap that the later ages cannot explain",
        "Share each age's years among the causes of its extra deaths",
        "The same gap calls for quite different remedies",
        "Arriaga's decomposition gives each age group its part of a gap in life expectancy",
        "Each age's part can be shared among the causes of its extra deaths",
    )


def test_the_parts_are_the_packages_and_add_up():
    n = lesson.names
    gap = n.women.ex[0] - n.men.ex[0]
    lesson.says("Danish men lived six years less than Danish women", "The parts add up exactly")
    assert round(gap) == 6 and n.years.sum().sum() == pytest.approx(gap)
    assert np.allclose(n.by_age, compare.arriaga(n.men, n.women))
    lesson.says("the men lose most of their years between 55 and 85")
    assert n.by_age.loc[55:80].sum() > gap / 2


def test_the_same_gap_at_different_ages():
    life = lesson.names.life
    russia, india = (
        compare.arriaga(life(behind, 2010, sex), life(ahead, 2010, sex))
        for behind, ahead, sex in list(lesson.names.pairs.values())[:2]
    )
    assert round(russia.sum()) == round(india.sum()) == 17
    lesson.says(
        "Not at all. Two thirds of the Russian gap arises from 20 to 64. For Indian women those "
        "ages give only about a quarter, and the tallest bar by far is for the under-fives",
        "Two gaps of the same size can come from very different ages",
    )
    assert russia.loc[20:64].sum() / russia.sum() == pytest.approx(2 / 3, abs=0.02)
    assert india.loc[20:64].sum() / india.sum() == pytest.approx(0.25, abs=0.03)
    assert india.loc[:4].sum() > 2 * india.loc[5:].max()


def test_the_causes():
    n = lesson.names
    lesson.says(
        "Heart disease does, with nearly half of the gap. Cancer killed more women than men "
        "between 30 and 54, so its bars are negative there",
        "Danish men lost most to injuries when young, and to heart disease when old",
    )
    assert 0.43 < n.years["Heart disease"].sum() / n.by_age.sum() < 0.5
    assert (n.years.Cancer.loc[30:50] < 0).all() and (n.years.Cancer.loc[55:] > 0).all()
    assert list(n.summary.idxmax()[:3]) == ["Injuries", "Heart disease", "Heart disease"]


def test_what_a_cure_is_worth():
    n = lesson.names
    shares = n.causes.div(n.men.mx, axis="index")
    killed = n.men.dx @ shares / 1e5

    def gain(*causes):
        return compare.without_cause(n.men, shares[list(causes)].sum(axis=1)).ex[0] - n.men.ex[0]

    assert killed.Cancer == pytest.approx(0.25, abs=0.005)
    assert n.no_cancer.ex[0] - n.men.ex[0] == pytest.approx(gain("Cancer"), abs=0.03)
    lesson.says(
        "Cancer killed a quarter of these men",
        f"Only {gain('Cancer'):.1f} years. A quarter of the men are saved, and they gain about "
        f"{gain('Cancer') / killed.Cancer:.0f} years each",
        "What a cure would add depends on the age of those who are saved, and on the other causes",
    )
    assert gain("Injuries") / killed.Injuries > 1.5 * gain("Cancer") / killed.Cancer
    assert gain("Cancer", "Heart disease") > gain("Cancer") + gain("Heart disease") + 2


def test_removing_heart_disease_draws_a_warning():
    n = lesson.names
    with pytest.warns(DataWarning, match="does not fit the younger ages"):
        lesson.solved.years_gained(n.men.mx, n.men_counts.cardiac)


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
