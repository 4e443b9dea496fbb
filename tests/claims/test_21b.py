import numpy as np
import pandas as pd
import pytest

from tests.claims.lesson import Lesson
from tests.datasets.test_own_rates import as_the_mortality_database
from tools.notebook import LESSONS, notebooks, read
from tools.playback import Played

lesson = Lesson("21b", by_sentence=True)


def bend(effects, year):
    return lesson.names.slope(effects.loc[year:]) - lesson.names.slope(effects.loc[:year])


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Give each age a factor, and each year a factor",
        "Move the steady trend from the years to the cohorts",
    )


def test_the_standstill():
    women, men = lesson.names.expectancy.values()
    lesson.says("Danish women's life expectancy stood still for eighteen years")
    assert round(women[2012] - women[1995]) == 4 and np.ptp(women.loc[1977:1995]) < 1
    found = [men[1974], women[1974], men[2012], women[2012]]
    assert found == pytest.approx([70.95, 76.84, 78.06, 82.03], abs=0.01)


def test_the_band_stays_with_one_cohort():
    n = lesson.names
    lesson.says(
        "What is left over climbs one year of age each year",
        "A band along a diagonal of the ages and years is a cohort effect",
    )
    for first in (1974, 1987, 2000):
        cells = n.women.assign(expected=n.two.fittedvalues).query(
            f"{first} <= year <= {first + 12}"
        )
        totals = cells.groupby(cells.born // 5 * 5)[["deaths", "expected"]].sum()
        assert (totals.deaths / totals.expected).idxmax() in (1925, 1930, 1935)


def test_a_steady_trend_between_cohorts_needs_no_cohorts():
    n = lesson.names
    lesson.says(
        "A steady trend can belong to the years, or to the cohorts",
        "Counts cannot say whether a steady trend belongs to the years or to the cohorts",
    )
    drifting = n.women.assign(exposure=n.women.exposure * 1.02 ** (n.women.born - 1930))
    assert np.allclose(
        n.fit("deaths ~ C(age) + C(year)", drifting).fittedvalues, n.two.fittedvalues
    )


def test_the_bends_stay():
    for trend in (-1, 0, 1):
        by_year, by_birth = lesson.names.tilted(trend)
        assert bend(by_birth, 1930) < -0.5
        lesson.says(
            "The bends do. In 1995, the period curve's slope always drops by "
            f"{-bend(by_year, 1995):.1f} percentage points. The cohort curve always bends down "
            "after 1930"
        )


def test_a_planted_cohort_gives_the_years_no_bend():
    n = lesson.names
    lesson.says(
        "They can show the bends in each, since adding a straight line leaves every bend as it was",
        "because a standstill followed by a rise is a bend",
    )
    cells = n.women
    ridge = 1 + 0.35 * np.exp(-(((cells.born - 1930) / 14) ** 2))
    rate = 1e-4 * np.exp(0.1 * (cells.age - 20) - 0.015 * (cells.year - 1990)) * ridge
    planted = cells.assign(deaths=np.random.default_rng(0).poisson(rate * cells.exposure))
    model = n.fit("deaths ~ C(age) + C(year) + C(born)", planted)
    assert abs(bend(n.log_factors(model, "year", range(1977, 2013)), 1995)) < 0.1


def test_the_fall_became_faster_everywhere():
    n = lesson.names
    lesson.says("Death rates fell faster at all ages, and for both sexes")
    for cells in (n.women, n.men):
        assert (n.yearly_changes(cells).diff(axis="columns").iloc[:, 1] < 0).all()


def test_the_mortality_databases_files_give_the_same_surface(tmp_path):
    n = lesson.names
    deaths = pd.DataFrame({"male": n.deaths.male_deaths, "female": n.deaths.female_deaths})
    files = {}
    for name, subject, table in (
        ("deaths", "Deaths", deaths),
        ("exposure", "Exposure to risk", n.exposure),
    ):
        table = table.assign(total=table.male + table.female)
        files[f"{name}_file"] = as_the_mortality_database(tmp_path / name, subject, table)
    cells = read(notebooks(LESSONS, "21b")[0]).cells
    again = Played(names=vars(n) | files | {"sex": "female"}, quiet=False)
    again.run(next(cell.source for cell in cells if "if deaths_file" in cell.source))
    assert again.names["title"].startswith("Utopia, female")
    assert np.allclose(again.names["model"].fittedvalues, n.two.fittedvalues, rtol=1e-4)


def test_the_height_of_the_ridge():
    lesson.says("Women born around 1930 had death rates about a tenth above the steady trend")
    by_birth = lesson.names.tilted(0)[1]
    assert np.exp(by_birth.loc[1928:1932].mean()) == pytest.approx(1.1, abs=0.02)


def test_the_mens_surface():
    n = lesson.names
    lesson.says(
        "In 2000, the men's blue band passes age 60, and a red one passes 46",
        "The top right corner is red because the oldest men's rates fell most slowly",
    )

    def excess(cells, where):
        expected = n.fit("deaths ~ C(age) + C(year)", cells).fittedvalues
        chosen = cells.query(where)
        return chosen.deaths.sum() / expected[chosen.index].sum() - 1

    assert excess(n.men, "1938 <= born <= 1942") < -0.04
    assert excess(n.men, "1952 <= born <= 1956") > 0.02
    trends = pd.Series(
        {
            age: n.slope(np.log(rows.deaths / rows.exposure).set_axis(rows.year))
            for age, rows in n.men.groupby("age")
        }
    )
    assert trends.groupby(trends.index // 10).mean().idxmax() == 8
    same_fall = np.exp((n.men.age.map(trends) - trends.mean()) / 100 * (n.men.year - 1993))
    level, corner = n.men.assign(exposure=n.men.exposure * same_fall), "age >= 85 and year >= 2005"
    assert excess(n.men, corner) > 0.1 and abs(excess(level, corner)) < 0.03


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
