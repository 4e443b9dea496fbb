import numpy as np
import pytest

from popteach import datasets
from popteach.models import generations, lifetable
from tests.claims.lesson import Lesson, verdict

lesson = Lesson("02")
RUSSIA = datasets.population("Russia")


def test_the_opening():
    names = lesson.names
    lesson.says(
        f"Russia peaked in {RUSSIA.idxmax()}", f"{int(names.napkin.total[2])} million by 2050"
    )
    assert names.children_per_woman.idxmin() == 1999 and sum(names.step([1, 1, 1], 1)) == 3
    rates = names.birth_rates.loc[2006]
    lesson.says(f"averaged about {np.average(rates.index + 2.5, weights=rates):.0f}.")


def test_replacement_is_above_two_for_both_reasons():
    def replacement(place, girls):
        table = lifetable.life_table(datasets.mortality(place, 2020).female, sex="female")
        found = lifetable.reproduction(table, datasets.fertility(place).loc[2020], girls=girls)
        return found.tfr / found.nrr

    assert 2 < replacement("Russia", 0.5) < replacement("Russia", 100 / 205) < 2.15
    assert replacement("Niger", 100 / 205) > 2.4
    lesson.says(
        "In real life it is about 2.1, and more where many die young, because some girls do not "
        "live to be mothers and slightly more boys are born."
    )


def test_the_notes_tables():
    a, b = 0.7, 0.3
    three = [3, 2 + a, 1 + 2 * a, a * (2 + a), a * (1 + 2 * a)]
    four = [3 + b, a + 2 + b, 2 * a + 1 + b, a * (a + 2) + b, a * (2 * a + 1 + b)]
    assert np.allclose(generations.project([1, 1, 1], a, 4).total, three)
    assert np.allclose(generations.project([1, 1, 1, b], a, 4, b).total, four)
    lesson.says(r"| 4 | $\alpha(1+2\alpha)$ | $\alpha(2\alpha+1+\beta)$ |")


def test_the_two_levers():
    assert lesson.readout("levers", life_span=75) == "2050: 135.4 million. 2130: 61.7."
    assert lesson.readout("levers", children=1.85).startswith("2050: 135.4 million. 2130: 115.9")
    lesson.says(
        "135.4 million either way. By 2130 the larger families give 116 million, and the longer "
        "lives only 62."
    )


def test_what_russia_did():
    total = lesson.names.napkin.total
    lesson.says(f"losing {(total[0] - total[1]) / 2:.0f} million people between 2010 and 2020")
    assert 2e6 < RUSSIA[2020] - RUSSIA[2010] < 3e6
    lesson.says(f"expected {lesson.names.un[2050] / 1e6:.0f} million in 2050")


def test_each_rows_story():
    names = lesson.names
    error = names.test.error / 1e6
    lesson.says(
        f"Children: {-error.children:.0f} million too few",
        f"Parents: {-error.parents:.1f} million too few",
    )
    lesson.says(
        f"Older adults: {error.older:.0f} million too many",
        f"Pensioners: {-error.pensioners:.0f} million too few",
    )
    average = names.children_per_woman.loc[2000:2019].mean()
    lesson.says(
        f"at {names.children_per_woman[2000]:.1f}, near its lowest point. Over the next twenty "
        f"years it averaged {average:.1f}"
    )
    assert average / 2 * names.groups[1] == pytest.approx(names.test.real.children, rel=0.02)
    assert datasets.vital_events("Russia", "derived").net_migration.loc[2000:2019].sum() > 1.6e6

    rates, people = datasets.mortality("Russia", 2000), datasets.ages("Russia", 2000)
    tables = [lifetable.life_table(rates[sex], sex=sex) for sex in rates]
    assert round(np.mean([table.ex[0] for table in tables])) in (65, 66)
    left = np.average(
        [table.ex[60] for table in tables], weights=people.loc[60, ["male", "female"]]
    )
    lesson.says(f"had about {left:.0f} years left")


def test_the_middle_groups_here_and_elsewhere():
    names, misses = lesson.names, []
    assert (names.test.error / names.test.real)[["parents", "older"]].abs().max() < 0.08
    for place in datasets.places().query("iso3 != '' and population > 1e6").index:
        start, end = (names.real_groups(place, year) for year in (2000, 2020))
        misses.append(np.abs(np.divide(start[:2], end[1:3]) - 1))
    lesson.says("typically {:.0f} or {:.0f}% out".format(*100 * np.median(misses, axis=0)))


def test_why_the_napkin_missed():
    books = datasets.vital_events("Russia", "derived").loc[2010:2019].sum()
    assert books.births < books.deaths and books.net_migration > RUSSIA[2020] - RUSSIA[2010]
    real = lesson.names.real_groups("Russia", 2010)[0] / 1e6
    lesson.says(
        f"{lesson.names.start[0]:.0f} million children in 2010, where Russia had {real:.0f}"
    )
    lesson.says("that error pushed the forecast up")
    groups = lesson.names.real_groups("Russia", 2010)
    from_real, from_even = (
        generations.project(start, 1.35 / 2, 2, 0.25).total
        for start in (groups, 1e6 * np.array(lesson.names.start))
    )
    assert (from_even > from_real + 5e6).loc[1:].all()


def test_momentum_comes_from_the_start():
    groups = {place: lesson.names.real_groups(place, 2020) for place in ("Japan", "Nigeria")}
    change = {
        p: generations.project(g[:3], 1, 2).total[2] / sum(g[:3]) - 1 for p, g in groups.items()
    }
    lesson.says(f"It loses {-change['Japan']:.0%} by 2060")
    lesson.says(
        f"Nigeria gains {change['Nigeria']:.0%}, because its huge cohort of children moves up "
        "into stages that now hold far fewer."
    )
    assert groups["Nigeria"][0] > sum(groups["Nigeria"]) / 2
    assert generations.project([1, 1, 1], 1, 6).total.nunique() == 1


def test_waves_last_until_the_lines_mix():
    def wobble(early):
        children, parents = 2.0, 1.0
        for _ in range(60):
            children, parents = early * children + (1 - early) * parents, children
        return abs(children - parents)

    assert wobble(0) == 1 and wobble(0.1) < 0.01
    lesson.says("Let even a tenth of the births come a stage early, and the waves die away.")


def test_the_solutions():
    def in_2050(life_span):
        beta = generations.pensioner_share(life_span)
        return generations.project(generations.even_start(142, beta), 0.9, 2, beta).total[2]

    assert abs(in_2050(71) - in_2050(65)) < 1
    lesson.says(f"It comes to {in_2050(71):.1f} million")
    lesson.says(
        "The life span hardly matters here, because the new $\\beta$ is in the start as well"
    )
    assert verdict("02.1", in_2050(72)) != "right" != verdict("02.1", in_2050(70))

    def misses(place):
        groups, children = (
            lesson.names.real_groups(place, 1980),
            5 * datasets.fertility(place).sum(axis="columns"),
        )
        starts = (groups, generations.even_start(sum(groups), 0.5))
        return *(lesson.solved.miss(place, s, children[1980]) for s in starts), children, groups

    real, even, children, groups = misses("Brazil")
    lesson.says(
        f"In Brazil the even start does better than the real one, {-even:.0%} too low against "
        f"{real:.0%} too high, but only because it is wrong twice."
    )
    lesson.says(f"went on to average {children.loc[1980:2019].mean():.1f}")
    assert round(groups[0] / sum(groups), 1) == 0.5
    real, even, *_ = misses("Niger")
    assert abs(real) < 0.05 < 0.3 < abs(even)


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
