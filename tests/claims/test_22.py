import numpy as np
import pytest

from popteach import datasets
from popteach.models import lifetable, migration
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("22", by_sentence=True)
pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")


def test_what_claims_nothing():
    lesson.claims_nothing(
        "A cohort can only shrink",
        "Net migration is the change that deaths do not explain",
        "The first census misses 1%",
        "Rogers and Castro: children, young adults, and a few of every age",
        "Infer any country's migration from its ages",
        "Net migration is a cohort's change, plus its deaths",
        "Net migration hides the gross flows, which can be much larger",
    )


def share_of_old(women):
    return 100 * women[13:].sum() / women.sum()


def test_korea():
    s = lesson.solved
    lesson.says(
        f"The share is {s.old[0][0]:.0f}% now. With nobody coming it reaches {s.old[0][-1]:.0f}%"
    )
    assert all(30 < s.old[times][-1] < 33 for times in (1, 3)) and s.old[3][6] < s.old[1][6] - 5
    girls = datasets.births("South Korea")[2020] * datasets.girls("South Korea", 2020)
    lesson.says("about 1.5 times the number of girls born")
    assert s.each_year / girls == pytest.approx(1.5, abs=0.07)
    lesson.says("would have to keep growing")
    assert share_of_old(np.linalg.solve(1.1 * np.eye(21) - s.A, s.one_a_year)) < 20


def test_the_checks():
    assert (
        verdict("22.3", lambda A, start, arrivals, steps: A @ start + steps * arrivals) != "right"
    )
    by_first_age = verdict("22.2", lambda first, second, Lx: (second.shift(-1) - first).dropna())
    assert "labels" in by_first_age


def test_the_cohort_grew():
    size = lesson.names.size
    lesson.says("This one grew")
    assert size[25] > 1.15 * size[0]


def test_a_total_of_zero_hides_a_pattern():
    yearly = lesson.names.net.loc[1974:1978].mean()
    lesson.says(
        "No. Denmark gained teenagers and lost people in their twenties, and the two nearly "
        "cancelled"
    )
    assert yearly.loc[13:19].sum() > 500 and yearly.loc[21:29].sum() < -500
    assert abs(yearly.sum()) < 100


def test_the_two_methods_agree():
    n = lesson.names
    lesson.says(
        "With no register of deaths, a life table gives the survivors",
        "A life table can supply the deaths",
    )
    women = datasets.danish_counts("population").female.unstack()
    yearly = sum(
        women.loc[year + 1, x + 1] - women.loc[year, x] + n.died.loc[year, x : x + 1].mean()
        for year in range(2007, 2012)
        for x in range(year - 2007, 80)
    )
    assert sum(n.moved.values()) == pytest.approx(yearly, rel=0.02)
    assert n.found.loc[:85].to_dict() == pytest.approx(n.moved)


def test_the_curve_fits_these_years_and_not_1974():
    n = lesson.names
    lesson.says(
        "Seven numbers describe eighty ages",
        "The Rogers–Castro curve describes the usual ages of movers",
        "It fits these net rates because, in these years, Denmark gained mostly young adults",
    )
    assert n.rate[15] > 2 * n.fitted[14] and np.corrcoef(n.rate, n.fitted)[0, 1] > 0.98
    assert n.rate.loc[:34].sum() > 0.75 * n.rate.sum()
    # The curve cannot go below zero.
    assert (n.net.loc[1974:1978].sum().loc[21:29] < 0).all() and (n.rate.loc[:50] > 0).all()


def test_errors_look_like_migrants():
    n = lesson.names
    missed = migration.residual(0.99 * n.first, n.second, n.table).loc[:85] - n.truth
    wrong = lifetable.life_table(1.1 * n.table.mx, sex="female")
    invented = migration.residual(n.first, n.second, wrong).loc[:85] - n.truth
    lesson.says(
        "In Denmark, by over half. "
        f"Some {round(missed.sum(), -3):,.0f} of the women who were missed are still "
        "alive at the second census, and they look like immigrants. The true number is only about "
        f"{round(n.truth.sum(), -3):,.0f}",
        "With death rates that are 10% too high, we expect too few survivors. So some "
        f"{round(invented.sum(), -3):,.0f} women look like immigrants, most of them over 70",
        "That estimate contains every error in the counts and in the life table",
    )
    assert missed.sum() > n.truth.sum() / 2 and (missed > 0).all()
    lesson.says("about 900 in each group up to 70")
    assert (missed / 2).loc[:65].between(700, 1100).all()
    assert invented.loc[70:].sum() > invented.sum() / 2


def test_other_places():
    mexico = lesson.names.left
    lesson.says("Mexico loses its young adults", "It also seems to gain old people")
    assert mexico.loc[15:30].sum() < -200_000 and mexico.loc[65:].sum() > 20_000
    for place in HARD_PLACES:
        assert lesson.for_place(place)[0].left.equals(mexico) == (place == "Tuvalu")


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
