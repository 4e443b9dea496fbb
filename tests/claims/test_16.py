import numpy as np
import pandas as pd
import pytest
from scipy import stats

from popteach import datasets
from popteach.models import leecarter
from tests.claims.lesson import Lesson, verdict

lesson = Lesson("16", by_sentence=True)


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Lee–Carter: a level and a response for each age, and one index for each year",
        "The index is a random walk with drift",
        "Lee–Carter describes all ages with one index $k$, and a fixed response $b$ for each "
        "age. The SVD finds both.",
        "It forecasts the index as a random walk with drift. Start from the observed rates, "
        "unless the last year was unusual.",
        "Look at the residuals, and fit different ranges of years",
    )


def test_the_ages_move_together():
    names = lesson.names
    logs = np.log(names.rates)
    assert (logs.loc[2012] < logs.loc[1974]).all() and names.explained > 0.94
    assert logs.loc[:, :85].corrwith(names.k).min() > 0.9
    lesson.says(
        "Danish men's death rates fall at every age, nearly in step",
        "One series describes all nine groups",
    )
    falls = names.rates.loc[1974] - names.rates.loc[2012]
    percentages = falls / names.rates.loc[1974]
    assert falls.max() / falls.min() > 4 * percentages.max() / percentages.min()
    lesson.says("because death rates tend to fall by a percentage each year")


def test_our_fit_is_the_packages_and_the_closest():
    names = lesson.names
    fit = leecarter.fit(names.rates.stack())
    assert np.allclose(fit.b, names.b) and np.allclose(fit.k, names.k)
    assert (fit.drift, fit.sigma) == pytest.approx((names.drift, names.sigma))
    random, ours = np.random.default_rng(0), (names.residuals**2).sum().sum()
    for _ in range(50):
        nudged = np.outer(names.k + random.normal(0, 0.01, 39), names.b + random.normal(0, 1e-3, 9))
        assert ((names.left_over - nudged) ** 2).sum().sum() > ours
    lesson.says("The SVD finds the multiplication table that is closest to any table")


def test_the_patches_come_from_one_fixed_b():
    names = lesson.names
    nineties = names.residuals.loc[1992:1999].mean()
    assert (nineties.loc[:55] < -0.04).all() and (nineties.loc[60:] > 0).all()
    refitted = pd.concat(
        np.log(names.rates.loc[fit.k.index]) - fit.a - np.outer(fit.k, fit.b)
        for fit in (names.early, names.late)
    ).sort_index()
    assert abs(refitted.loc[1992:1999, :55].mean(axis=None)) < 0.5 * abs(nineties.loc[:55].mean())
    lesson.says("The residuals show what one index misses", "which explains the patches")


def test_every_backtest_is_too_low():
    names = lesson.names
    assert all(ahead.high[2012] < names.real[2012] for ahead in names.forecasts.values())
    assert round(names.real[2012] - names.forecasts[1995]["median"][2012]) == 3
    lesson.says(
        "Too low, by three years. From each of these four years, the real value for 2012 is above "
        "the whole interval."
    )


def test_the_drift_and_b_changed():
    early, late = lesson.names.early, lesson.names.late
    assert round(late.drift / early.drift) == 5
    assert (early.b.idxmax(), late.b.idxmax()) == (50, 65)
    lesson.says(
        "The fall became faster, and it moved to older ages",
        "In Denmark the drift and the responses both changed",
        "about five times as fast",
    )


def test_all_the_countries():
    coverage, ours, line = pd.DataFrame(lesson.names.rows).mean()
    assert ours == pytest.approx(line, rel=0.05) and coverage < 0.6
    lesson.says(
        f"Across the countries, the 80% intervals contain only {coverage:.0%} of the outcomes",
        "In our tests, the coverage of its 80% intervals was far below 80%",
    )


def test_four_changes_explain_only_part_of_the_low_coverage():
    lesson.says(
        "They judge the shocks from only four past changes, and they assume that the drift and $b$ "
        "stay fixed"
    )
    names, usual, wider = lesson.names, stats.norm.ppf(0.9), stats.t.ppf(0.9, df=3)
    held, drifts, responses = [], [], []
    for place in datasets.places().query(names.query).index:
        table = datasets.mortality(place)["male"].unstack("age").loc[:, 50:]
        fit, later = (
            leecarter.fit(table.loc[:1990].stack()),
            leecarter.fit(table.loc[1990:].stack()),
        )
        assert len(fit.k) == 5
        centre, spread = fit.k[1990] + 20 * fit.drift, fit.sigma * np.sqrt(20 + 20**2 / 40)
        low, high = sorted(
            names.years_at_65(fit.rates(centre + z * spread, "observed")) for z in (-wider, wider)
        )
        held.append(low <= names.years_at_65(table.loc[2010]) <= high)
        drifts.append((fit.drift, later.drift))
        responses.append(fit.b.corr(later.b))
    if_the_model_were_right = 2 * stats.t.cdf(usual, df=3) - 1
    assert if_the_model_were_right < 0.75
    assert pd.DataFrame(names.rows).Coverage.mean() < np.mean(held) < 0.7
    assert np.corrcoef(np.transpose(drifts))[0, 1] < 0.5 and np.median(responses) < 0.9


def test_the_tiny_tables_svd():
    columns, weights, rows = np.linalg.svd([[0.3, 0.1], [0, 0], [-0.3, -0.1]])
    young, old = abs(rows[0])
    lesson.says(
        f"{abs(columns[0, 0]):.3f}",
        f"{young:.3f} & {old:.3f}",
        f"times {weights[0]:.3f}",
        f"The row adds up to {young + old:.3f}",
    )


def test_intervals_do_not_add_up():
    solved = lesson.solved
    added = solved.width(solved.brazil) + solved.width(solved.mexico)
    assert solved.width(solved.brazil + solved.mexico) / added == pytest.approx(0.75, abs=0.04)
    assert solved.width(solved.brazil + solved.twin) / added > 0.97
    lesson.says("about a quarter narrower even for two countries")


def test_a_pensioner_outlives_the_period_table():
    solved = lesson.solved
    assert solved.lifetime > solved.years_at_65 + 1
    period = verdict(
        "16.5",
        lambda fit, year: solved.lifetable.life_table(fit.predict([year])[year], sex="male").ex[65],
    )
    assert "period figure" in period
    assert verdict("16.4", lambda rates: pd.Series(solved.index_k(rates))) == "right"
    assert (
        verdict("16.4", lambda rates: np.log(rates).sum(axis=1) - np.log(rates).sum(axis=1).mean())
        != "right"
    )


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
