import numpy as np
import pytest

from tests.claims.lesson import Lesson

lesson = Lesson("23b", by_sentence=True)


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Five women had 0, 1, 2, 2 and 3 children",
        "Count the women with at least so many children",
        "Lower the first ratio by 0.1, or every ratio after the second child",
        "A parity progression ratio is the share of the women at one parity who go on to the next",
    )


def test_the_ratios_of_the_older_women():
    n = lesson.names
    ratios = n.progression(n.older.ever_born)
    assert ratios[:4].tolist() == pytest.approx([0.961, 0.949, 0.891, 0.875], abs=0.0005)
    lesson.says("Women with more schooling had one and a half children fewer")
    assert n.less_school.mean() - n.more_school.mean() == pytest.approx(1.5, abs=0.05)


def test_the_products_add_up_to_any_mean():
    n = lesson.names
    lesson.says(
        "Multiply the ratios step by step, and then add",
        r"The mean number of children is $a_0 + a_0 a_1 + a_0 a_1 a_2 + \dots$",
    )
    random = np.random.default_rng(0)
    for mean in (0.5, 2, 7):
        children = random.poisson(mean, 50)
        assert n.family_size(n.progression(children)) == pytest.approx(children.mean())


def test_the_first_step_against_the_later_ones():
    def size(first, second, later):
        return lesson.names.family_size([first, second] + [later] * 10)

    large, small = size(0.9, 0.9, 0.8), size(0.9, 0.7, 0.3)
    lesson.says(
        f"In the large families, the later ratios do: about {large - size(0.9, 0.9, 0.7):.0f} "
        f"child against {large - size(0.8, 0.9, 0.8):.1f}. They act again at every step",
        f"In the small families, the first ratio does: {small - size(0.8, 0.7, 0.3):.1f} children "
        f"against {small - size(0.9, 0.7, 0.2):.1f}. Few women reach the later steps, but every "
        "birth depends on the first",
    )


@pytest.mark.parametrize("years_of_school", [6, 7, 8])
def test_the_groups_separate_at_the_third_child(years_of_school):
    n = lesson.names
    lesson.says(
        "Both groups nearly always reach two children. They differ at the third",
        "The whole fall comes from the later ratios",
        "The ratios show at which step two groups differ. The mean alone cannot",
    )
    schooled = n.older.school_years >= years_of_school
    less, more = (n.progression(n.older.ever_born[rows]) for rows in (~schooled, schooled))
    assert min(less[0] * less[1], more[0] * more[1]) > 0.89 and less[2] > more[2] + 0.05
    assert n.family_size([*less[:2], *more[2:]]) <= n.family_size(more)


def test_the_schooled_started_later():
    older = lesson.names.older
    lesson.says("had their first child later")
    ages = older.first_birth.groupby(older.school_years >= 7).mean()
    assert round(ages[True] - ages[False]) == 2


def test_the_older_women_too_had_low_ratios_when_young():
    n = lesson.names
    lesson.says(
        "Young women's ratios look low, since their families are unfinished",
        "For young women the ratios are too low, since their families are unfinished",
        "only half have had a third",
    )
    young, _, old = n.by_age.values()
    assert young[2] == pytest.approx(0.5, abs=0.01) and (young < old).all()
    assert (n.older.first_birth < 25).mean() < young[0] < old[0]


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
