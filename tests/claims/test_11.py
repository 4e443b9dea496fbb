import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import lifetable
from tests.claims.lesson import Lesson, verdict

lesson = Lesson("11", by_sentence=True)


def life(place, year, sex="female"):
    return lifetable.life_table(datasets.mortality(place, year)[sex], sex=sex)


def test_what_claims_nothing():
    lesson.claims_nothing(
        "From a rate to a chance of dying",
        "Follow 100,000 girls from birth to old age",
        "The table also describes a country that never changes",
        "Births have their own curve by age",
        "Count daughters, and only the mothers who live",
        "A life table turns rates into chances, chances into survivors, and survivors into "
        "years lived",
    )


def test_gompertz_holds_only_in_later_life():
    def doubling(rates, age):
        return 20 / np.log2(rates[age + 20] / rates[age])

    india, japan = lesson.names.rates, lesson.names.japan
    lesson.says(
        f"doubled every {doubling(india, 60):.1f} years, and Japan's every "
        f"{doubling(japan, 60):.1f}",
    )
    assert doubling(india, 20) > 3 * doubling(india, 60)
    assert india[5] / japan[5] == pytest.approx(100, rel=0.3) and india[1] / japan[1] > 100
    assert (
        india.idxmin() == 10 and india[0] > india[60] and india.loc[10:80].is_monotonic_increasing
    )
    lesson.says(
        "The death rate is high at birth, lowest near ten, and then climbs",
    )


def test_our_table_is_nearly_the_packages():
    ours, theirs = lesson.names.table, lesson.names.india
    lesson.says(f"gives {theirs.ex[0]:.1f} to our {ours.ex[0]:.1f}")
    lesson.says(f"could expect {ours.ex[5]:.0f} more", f"of 60 had {ours.ex[60]:.0f} years")
    assert np.allclose(ours.dx / ours.Lx, lesson.names.rates.loc[:85])
    assert round(theirs.ex[0]) == 40 < theirs.ex[5]
    assert theirs.dx.loc[35:40].sum() < 0.1 * theirs.dx.sum()
    lesson.says(
        "Life expectancy was 40, and few died near 40",
        "In India in 1950, a five-year-old had more years ahead than a newborn",
        "A period life expectancy is neither a usual age at death nor a forecast",
    )


def test_the_steps_from_a_rate_to_a_chance():
    row, n, a = lesson.names.table.loc[1], 4, 1.361
    m = lesson.names.rates[1]
    assert m == pytest.approx(row.dx / (n * row.lx - (n - a) * row.dx))
    assert n * m - (n - a) * m * row.qx == pytest.approx(row.qx)
    lesson.says(r"\frac{d}{n\,l - (n - a)\,d}", r"$n\,m - (n - a)\,m\,q = q$")


def test_the_shape_of_survival():
    india, japan = (life(place, 2020).ex - life(place, 1950).ex for place in ("India", "Japan"))
    assert life("India", 2020).lx[65] > 2 * life("India", 1950).lx[65]
    assert life("United States", 2020).ex[0] < life("United States", 2010).ex[0]
    lesson.says(
        "In India, more people reached old age, and the curve became more like a rectangle",
        f"From 1950 to 2020, Indian women gained {india[0]:.0f} years at birth, but only "
        f"{india[80]:.1f} at age 80",
        f"In Japan the old also live much longer: its women gained {japan[80]:.1f} years at 80",
        "take the United States from 2010 to 2020. Its life expectancy fell",
    )


def test_the_young_or_the_old():
    def gain(case, group):
        return float(lesson.readout("cure", case=case, group=group).split()[1])

    young, old = (gain("India, 1950", ages) for ages in ("under 5", "65 and over"))
    lesson.says(f"In India in 1950, the children: {young:.0f} years against {old:.0f}")
    young, old = (gain("Japan, 2020", ages) for ages in ("under 5", "65 and over"))
    lesson.says(
        f"In Japan few children die, so the young add {young:.1f} years, and the old add {old:.0f}"
    )
    rates = datasets.mortality("India", 1950).female
    safer = lifetable.life_table(rates.where(rates.index >= 5, rates / 2), sex="female")
    assert (safer.lx > life("India", 1950).lx).loc[1:].all()
    lesson.says(
        "A child who is saved can live for many more years, so the curve rises at every later age",
    )


def test_the_stationary_population():
    table = lesson.names.india
    assert (table.mx * table.Lx).sum() / table.Lx.sum() == pytest.approx(1 / table.ex[0])
    assert lesson.names.women.loc[:10].sum() / lesson.names.women.sum() > 0.35
    assert table.Lx.loc[:10].sum() / table.Lx.sum() < 0.3
    lesson.says("Real India was younger")
    crude = (table.mx.loc[5:] * lesson.names.women.loc[5:]).sum()
    crude += table.dx.loc[:1].sum() / table.Lx.loc[:1].sum() * lesson.names.women[0]
    assert abs(lesson.names.women.sum() / crude - table.ex[0]) > 2
    lesson.says("life expectancy is not 1 divided by the crude death rate")
    lesson.says(
        "The column ${}_nL_x$ is also the stationary population, whose size is births times "
        "life expectancy",
    )


def test_reproduction():
    names = lesson.names
    found = lifetable.reproduction(names.india, names.fertility, girls=names.girls)
    assert (names.nrr, names.r) == pytest.approx((found.nrr, found.r), rel=0.005)
    lesson.says(f"In India in 1950 it was {names.tfr / names.nrr:.1f}")
    lesson.says(f"preferred sons, it was about {100 / datasets.girls('China', 2020) - 100:.0f}")
    rows = pd.DataFrame(names.rows).T
    gaps = rows["natural increase, %"] - rows["intrinsic, % a year"]
    assert abs(gaps["Niger"]) < 0.2 and gaps.drop("Niger").min() > 0.9
    assert (rows.NRR[["India", "Brazil"]] < 1).all()
    assert lesson.solved.replacement > 2.1
    lesson.says(
        "The Euler–Lotka equation gives growth per year",
        "Intrinsic growth is not today's growth",
        "The NRR is growth per generation, and Lotka's $r$ growth per year, if the rates hold "
        "for ever",
    )


def test_later_births_pull_r_towards_zero():
    changes = {}
    for place in ("Niger", "Japan"):
        births = datasets.fertility(place).loc[2020]
        now, later = (
            lifetable.reproduction(life(place, 2020), births.set_axis(births.index + delay))
            for delay in (0, 5)
        )
        assert abs(later.r) < abs(now.r) and 0.98 < later.nrr / now.nrr < 1
        changes[place] = 100 * (now.r - later.r)
    lesson.says("only slightly, because a few more women die before giving birth")
    lesson.says(f"drops by about {changes['Niger']:.1f} of a point")


def test_a_step_left_out_fails():
    solved = lesson.solved

    def halves(ages, rates, ax):
        return solved.life_expectancies(ages, rates, [*np.diff(ages) / 2, 0])

    assert "half the group" in verdict("11.4", halves)
    assert verdict("11.4", lambda *given: pd.Series(solved.life_expectancies(*given))) == "right"
    assert "only close" in verdict("11.5", lambda x, d: np.log(d.sum()) * d.sum() / (x @ d))


def test_near_replacement_a_delay_can_push_r_away_from_zero():
    lesson.says("Unless the NRR is close to 1")
    table, rates = life("Myanmar", 2020), datasets.fertility("Myanmar").loc[2020]
    now, later = (lifetable.reproduction(table, rates.set_axis(rates.index + d)) for d in (0, 5))
    assert later.r < now.r < 0 and now.nrr > 0.98


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
