import numpy as np
import pytest

from popteach import datasets
from popteach.models import lifetable, matrix, migration
from tests.claims.lesson import HARD_PLACES, Lesson, verdict

lesson = Lesson("22")


def share_of_old(women):
    return 100 * women[13:].sum() / women.sum()


def growth(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max()


def test_a_total_of_zero_hides_a_pattern():
    yearly = lesson.names.net.loc[1974:1978].mean()
    lesson.says("gained teenagers and lost people in their twenties, and the two nearly cancelled")
    assert (
        yearly.loc[13:19].sum() > 500 and yearly.loc[21:29].sum() < -500 and abs(yearly.sum()) < 100
    )


def test_the_two_methods_agree():
    n = lesson.names
    women = datasets.danish_counts("population").female.unstack()
    died = n.died
    yearly = sum(
        women.loc[year + 1, x + 1] - women.loc[year, x] + died.loc[year, x : x + 1].mean()
        for year in range(2007, 2012)
        for x in range(year - 2007, 80)
    )
    assert sum(n.moved.values()) == pytest.approx(yearly, rel=0.02)
    assert n.found.loc[:85].to_dict() == pytest.approx(n.moved)


def test_the_curve_fits_these_years():
    n = lesson.names
    lesson.says("is too flat for the children and misses a bump at 15")
    assert n.rate[1] / n.rate[7] > 2 * n.fitted[0] / n.fitted[6]
    assert n.rate[15] > 2 * n.fitted[14] and np.corrcoef(n.rate, n.fitted)[0, 1] > 0.98
    assert n.rate.index[n.fitted.argmax()] == 20 and n.shape.argmax() == 4


def test_errors_look_like_migrants():
    n = lesson.names
    missed = migration.residual(0.99 * n.first, n.second, n.table).loc[:85] - n.truth
    wrong = lifetable.life_table(1.1 * n.table.mx, sex="female")
    invented = migration.residual(n.first, n.second, wrong).loc[:85] - n.truth
    lesson.says(
        "By over half.",
        f"{round(missed.sum(), -3):,.0f}",
        f"only about {round(n.truth.sum(), -3):,.0f}",
        f"some {round(invented.sum(), -3):,.0f} more, most of them over 70",
    )
    assert missed.sum() > n.truth.sum() / 2 and (missed > 0).all()
    assert invented.loc[70:].sum() > invented.sum() / 2


def test_the_town_lives_on_its_newcomers():
    n = lesson.names
    lesson.says(
        "it ends up growing just as fast as the countryside",
        "With 15% leaving and none coming back, both shrink",
    )
    path = (
        matrix.project(n.two_regions(0.1, 0.05), n.start, 60)
        .to_numpy()
        .reshape(61, 2, 20)
        .sum(axis=2)
    )
    assert np.ptp(path[60] / path[59]) < 0.002  # It can be seen within the chart.
    for moves in ((0.1, 0.05), (0.4, 0.05), (0.05, 0.4)):
        both = n.two_regions(*moves)
        late = np.linalg.matrix_power(both, 200) @ n.start
        factors = (both @ late).reshape(2, 20).sum(axis=1) / late.reshape(2, 20).sum(axis=1)
        assert factors == pytest.approx([growth(both)] * 2)
    assert growth(n.leslie(1.4)) < 1 < growth(n.two_regions(0.05, 0))
    assert growth(n.two_regions(0.15, 0)) < 1
    # If movers kept the countryside's fertility, moving would change nothing.
    leave, country = np.diag(0.15 * n.shape), n.leslie(2.6)
    keeping = np.block([[country - leave @ country, 0 * country], [leave @ country, country]])
    assert growth(keeping) == pytest.approx(growth(country))


def test_immigrants_set_the_size_and_not_the_ages():
    n = lesson.names
    A = n.leslie(1.5)
    once, twice = (n.settled(A, times * n.arrivals) for times in (1, 2))
    lesson.says("with exactly the same ages, because immigrants grow old too")
    assert np.allclose(twice, 2 * once)
    project = lesson.solved.with_immigrants
    for start in (n.today, 0 * n.today):
        assert np.allclose(project(A, start, n.arrivals, 400), once)
    lesson.says("On the way there they do make it younger")
    for steps in (8, 20, 30):
        shares = [share_of_old(project(A, n.today, times * n.arrivals, steps)) for times in (1, 2)]
        assert shares[1] < shares[0] - 1
    lesson.says(
        f"{share_of_old(once):.0f}% are 65 or over, against {share_of_old(n.own_births):.0f}%"
    )
    lesson.says("spends her old age here, but not her childhood")
    lesson.says("narrows the gap", "it closes only at replacement, or if they all come as babies")
    by_fertility = [n.settled(n.leslie(children), n.arrivals) for children in (1.5, 1.8, 2.05)]
    by_age = [n.settled(A, np.eye(20)[group]) for group in (4, 2, 1)]
    for finals in (by_fertility, by_age):
        assert (np.diff([share_of_old(women) for women in (*finals, n.own_births)]) < 0).all()
    as_babies = n.settled(A, np.eye(20)[0])
    assert share_of_old(as_babies) == pytest.approx(share_of_old(n.own_births), abs=0.1)


def test_korea():
    s = lesson.solved
    lesson.says(
        f"The share is {s.old[0][0]:.0f}% now. With nobody coming it reaches {s.old[0][-1]:.0f}%"
    )
    assert all(30 < s.old[times][-1] < 33 for times in (1, 3)) and s.old[3][6] < s.old[1][6] - 5
    girls = datasets.births("South Korea")[2020] * datasets.girls("South Korea", 2020)
    lesson.says("half as many again as the girls born")
    assert s.each_year / girls == pytest.approx(1.5, abs=0.07)
    lesson.says("would have to keep growing")
    assert share_of_old(np.linalg.solve(1.1 * np.eye(21) - s.A, s.one_a_year)) < 20


def test_other_places():
    mexico = lesson.names.left
    assert mexico.loc[15:30].sum() < -200_000 and mexico.loc[65:].sum() > 20_000
    lesson.says("it invents emigrants, such as Niger's small children")
    niger = lesson.for_place("Niger")[0]
    earlier = lifetable.life_table(datasets.mortality("Niger", 2007).male, sex="male")
    assert niger.left[5] < 2 * migration.residual(niger.before, niger.after, earlier)[5] < 0
    lesson.says("as in Haiti, it invents immigrants")
    haiti = lesson.for_place("Haiti")[0]
    usual = lifetable.life_table(datasets.mortality("Haiti", 2000).male, sex="male")
    assert migration.residual(haiti.before, haiti.after, usual).sum() < 0 < haiti.left.sum()
    for place in HARD_PLACES:
        is_unchanged = lesson.for_place(place)[0].left.equals(mexico)
        assert is_unchanged == (place == "Tuvalu")


def test_the_checks():
    assert (
        verdict("22.3", lambda A, start, arrivals, steps: A @ start + steps * arrivals) != "right"
    )
    by_first_age = verdict("22.2", lambda first, second, Lx: (second.shift(-1) - first).dropna())
    assert "labels" in by_first_age


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
