import numpy as np
import pandas as pd
import pytest

from popteach.models import backtest
from tests.claims.lesson import Lesson, verdict

lesson = Lesson("17")


def errors():
    rows = lesson.names.twenty
    miss = 100 * ((rows.forecast - rows.below_zero) / rows.observed - 1).abs()
    return rows.assign(miss=miss).pivot(index=["place", "origin"], columns="forecaster").miss


def test_iran_has_three_winners():
    winners = [lesson.readout("race", origin=year).split()[-1] for year in (1980, 1990, 2000)]
    assert winners == ["Logistic.", "Cohorts.", "Ruler."]
    lesson.says("the logistic from 1980, the cohorts from 1990, and the ruler from 2000")


def test_the_table():
    names = lesson.names
    table = names.table
    assert 100 * np.median(names.errors) == pytest.approx(table["median"]["straight_line"])
    assert (table.skill < 0).sum() == 7 and (table.skill > 0).sum() == 3
    people = pd.DataFrame({place: record["population"] for place, record in names.records.items()})
    growth = np.log(people).diff(10)
    for origin in (1980, 1990, 2000):
        later = (growth.loc[origin + 10] + growth.loc[origin + 20]) / 2
        assert (later < growth.loc[origin]).mean() > 0.5
    lesson.says(f"runs {table.bias['exponential']:.0f}% high, because growth was slowing")
    balance = table.loc[["balance_trend", "balance_arima"]]
    assert round(balance.forecasts.sum() / balance.exploded.sum()) == 16


def test_the_winners_failures():
    names, found = lesson.names, errors()
    assert list(names.winner.query("below_zero > 0").index) == [("Kuwait", 1990), ("Liberia", 1990)]
    assert names.table.exploded["cohort_component"] == 0
    failed = found.index[found.cohort_component.isna()]
    assert len(failed) == 6 and set(failed.unique("place")) == {"Somalia", "Kosovo"}
    both = found.drop(failed).mean()
    lesson.says(f"its mean is {both.cohort_component:.1f}%, against {both.best:.1f}%")
    medians = found.median()
    assert medians.combination < medians[["straight_line", "exponential", "generations"]].min()
    by_origin = found.fillna(100).groupby("origin").median()
    assert (by_origin.cohort_component < by_origin.straight_line).all()
    assert (found.best > 2 * medians.best).mean() == pytest.approx(1 / 4, abs=0.03)


def test_only_the_average_wins_from_every_origin():
    medians = lesson.names.by_origin.T
    assert list(medians.index[medians.cohort_component > medians.straight_line]) == [1985, 1995]
    assert len(medians) == 5 and (medians.best < medians.straight_line).all()
    lesson.says("beats the ruler from all five", "though not from every origin")
    assert (medians.combination > medians[["generations", "straight_line"]].min(axis=1)).any()


def test_the_cohorts_win_from_most_other_years():
    n = lesson.names
    lesson.says("from most other years they win")
    two = {name: n.three[name] for name in ("straight_line", "cohort_component")}
    results = backtest.run(two, n.records, range(1976, 2002, 2), 20, intervals=False)
    medians = backtest.scores(results, by="origin")["median"]
    assert (medians["cohort_component"] < medians["straight_line"]).mean() > 0.6


def test_where_ages_help():
    medians = lesson.names.medians
    fast, slow = medians["over 2.5%"].loc[20], medians["under 1% a year"].loc[20]
    lesson.says(f"In the fast ones: {fast.Cohorts:.1f}% against {fast.Ruler:.1f}%")
    assert slow.Ruler <= slow.Cohorts < slow.Ruler + 1
    assert medians["any rate"].loc[5].min() > medians["any rate"].Ruler[5] - 0.2


def test_coverage_by_size():
    names = lesson.names
    one, each = (names.by_size[kind] for kind in names.both)
    lesson.says(
        f"holds {one.iloc[0]:.0f}% of the smallest countries, and {one.iloc[-1]:.0f}% of the "
        "largest",
        f"between {each.min():.0f}% and {each.max():.0f}% at every size",
    )
    by_origin = backtest.scores(names.twenty, by="origin").coverage
    lesson.says(f"only {by_origin['best', 1990]:.0f}% held")
    rows = names.twenty
    width = ((rows.upper80 - rows.lower80) / 2 / rows.forecast).groupby(rows.forecaster).median()
    lesson.says(
        f"hold {names.table.coverage['balance_arima']:.0f}%, but are typically "
        f"±{width['balance_arima']:.0%}, against ±{width['best']:.0%}"
    )


def test_the_un():
    published, rebased, ruler = pd.DataFrame(lesson.names.misses).T.median()
    assert published > 1.4 * ruler and rebased == pytest.approx(ruler, abs=0.3)
    lesson.says("Rebased, it is about level")


def test_tuning_honestly():
    medians = backtest.scores(lesson.solved.results, by="origin")["median"].unstack()
    honest = medians[1990][medians[1970].idxmin()]
    lesson.says(f"I would quote {honest:.1f}%", f"another scores {medians[1990].min():.1f}%")


def test_a_step_left_out_fails():
    def leaky(forecaster, people, origins, horizon):
        said = forecaster({"population": people}, horizon)
        return [100 * abs(said / people[origin + horizon] - 1) for origin in origins]

    assert "saw the future" in verdict("17.4", leaky)
    assert verdict("17.5", lambda past, later: 0.8) != "right"


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
