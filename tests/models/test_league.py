import numpy as np
import pandas as pd
import pytest

from popteach import DataWarning, InputError, datasets
from popteach.datasets import _records, _tables
from popteach.models import backtest, balance
from popteach.models.backtest import FORECASTERS, _balance
from tools.benchmark.league import by_size, interval_score
from tools.league import EVERY_ORIGIN, ORIGINS, arima_rows, medians_by_origin

pytestmark = pytest.mark.filterwarnings("ignore:The intervals from")
FEW = datasets.records(["Japan", "Kenya", "Kuwait", "Somalia"])
OUTPUTS = ["forecast", "lower80", "upper80"]


def corrupted(table, origin):
    later = table.index.get_level_values(0) > origin
    return table.mul(np.where(later, np.random.default_rng(0).uniform(2, 9, len(table)), 1), axis=0)


@pytest.mark.parametrize("origin", [1983, 2000])
def test_nothing_after_the_origin_changes_a_forecast(origin):
    spoiled = {p: {k: corrupted(t, origin) for k, t in r.items()} for p, r in FEW.items()}
    clean, dirty = (backtest.run(FORECASTERS, r, [origin], [3, 15]) for r in (FEW, spoiled))
    pd.testing.assert_frame_equal(clean[OUTPUTS], dirty[OUTPUTS])
    assert (clean.observed != dirty.observed).all()
    assert clean[clean.place.isin(["Japan", "Kenya"])].forecast.notna().all()


def test_no_year_of_a_record_is_derived_from_a_later_source_row(monkeypatch):
    def rows(file, place, subject, real=_tables.rows):
        table = real(file, place, subject).copy()
        counts = table.columns.drop("sex", errors="ignore")
        table[counts] = corrupted(table[counts], 1993)
        return table

    for module in ("_tables", "_stocks"):
        monkeypatch.setattr(f"popteach.datasets.{module}.rows", rows)
    monkeypatch.setattr(_records, "_counts", _records._counts.__wrapped__)
    spoiled = datasets.records("Japan")["Japan"]
    for name in ("population", "ages", "births"):
        assert spoiled[name].loc[:1993].equals(FEW["Japan"][name].loc[:1993])
        assert not spoiled[name].loc[1994:].equals(FEW["Japan"][name].loc[1994:])


def test_best_meets_its_targets():
    pair = {name: FORECASTERS[name] for name in ("straight_line", "best")}
    found = backtest.scores(backtest.run(pair, datasets.records(), ORIGINS, 20))
    line, best = found.loc["straight_line"], found.loc["best"]
    assert (line["median"], line["mean"], line.forecasts) == pytest.approx((7.1, 12, 483), abs=0.05)
    assert best["median"] <= 0.85 * line["median"]
    assert best["mean"] <= 0.9 * line["mean"]
    assert 75 <= best.coverage <= 85


@pytest.mark.parametrize("origins", [ORIGINS, (1985, 1995)])
def test_margins_suit_places_of_every_size(origins):
    own, shared = (by_size(datasets.records(), origins, one_margin) for one_margin in (False, True))
    assert 75 <= backtest.scores(own).coverage["best"] <= 85
    assert backtest.scores(own, by="size").coverage.between(67, 91).all()
    assert interval_score(own) < 0.93 * interval_score(shared)


def test_nobody_is_shown_a_negative_number_of_people():
    town = {"population": pd.Series([1000.0, 900, 600], [2018, 2019, 2020])}
    line = FORECASTERS["straight_line"]
    with pytest.warns(DataWarning, match="below zero in 2023"):
        assert backtest.forecast(line, town, 10, FEW).min().min() == 0
    with pytest.warns(DataWarning, match="below zero"):
        assert list(line(town, np.array([1, 5]))) == [300, 0]
    results = pd.concat([backtest.run(FORECASTERS, FEW, 1990, 20), datasets.arima_league()])
    assert results[OUTPUTS].min().min() == 0
    fell = results[results.forecast == 0]
    assert fell.problem.str.contains("below zero").all()
    assert backtest.scores(fell).exploded.sum() == len(fell)


def test_a_fits_note_is_kept_and_is_no_failure():
    results = backtest.run({"logistic": FORECASTERS["logistic"]}, {"Kenya": FEW["Kenya"]}, 1990, 20)
    assert results.problem[0].startswith("Note: K ran to infinity")
    assert backtest.scores(results).failed.sum() == 0


def test_the_quick_balance_entrant_is_the_balance_model():
    known = {name: table.loc[:1990] for name, table in FEW["Kenya"].items()}
    books = _balance.books(known)
    run = balance.project(books, *(balance.trend(books[r], 2010) for r in ("r_in", "r_out")))
    assert np.allclose(FORECASTERS["balance_trend"](known, np.arange(21)), run.table.population)
    assert run.table.population[1990] == pytest.approx(known["population"][1990])


def test_the_stored_arima_rows_are_current():
    fresh, stored = arima_rows(["Brazil", "India"]), datasets.arima_league()
    assert set(stored.place) == set(datasets.records())
    stored = stored[stored.place.isin(fresh.place)]
    assert np.allclose(stored.forecast, fresh.forecast, rtol=0.005)


@pytest.mark.parametrize(
    "origins", [[1965, 1983, 2001], pytest.param(EVERY_ORIGIN, marks=pytest.mark.slow)]
)
def test_the_stored_medians_are_current(origins):
    stored = datasets.league_by_origin()
    assert list(stored.index) == list(EVERY_ORIGIN)
    assert np.allclose(stored.loc[list(origins)], medians_by_origin(origins), atol=1e-3)


def test_scores_on_a_league_worked_by_hand():
    def flaky(known, ahead):
        known["population"].iloc[:] = 0  # Must not reach the next forecaster.
        level = known["population"].iloc[-1]
        return {110: -200, 20: 44}[level] if level != 10 else 1 / 0

    counts = {"A": [100, 110, 100], "B": [10, 20, 40], "C": [10, 10, 8]}
    records = {name: {"population": pd.Series(n, [0, 1, 2])} for name, n in counts.items()}
    entrants = {"flaky": flaky, "straight_line": FORECASTERS["straight_line"]}
    results = backtest.run(entrants, records, 1, 1)
    assert "ZeroDivisionError" in results.problem[4]
    found = backtest.scores(results)
    assert list(found.loc["straight_line"][:4]) == pytest.approx([25, 70 / 3, 20, 0])
    expected = {"median": 100, "mean": 410 / 3, "skill": -300, "failed": 1, "exploded": 1}
    assert found.loc["flaky", list(expected)].to_dict() == pytest.approx(expected)


def test_intervals_hold_four_in_five_when_the_past_is_like_the_future():
    steps = np.random.default_rng(0).normal(0, 0.02, (400, 40))
    records = {str(i): {"population": pd.Series(np.exp(s.cumsum()))} for i, s in enumerate(steps)}
    entrant = {"level": backtest.calibrated(FORECASTERS["no_change"])}
    found = backtest.scores(backtest.run(entrant, records, [29], [2, 10]), by="horizon")
    assert list(found.coverage) == pytest.approx([80, 80], abs=5)
    with pytest.warns(DataWarning, match="only 1 past"):
        backtest.run(entrant, {"0": records["0"]}, [29], 5)


def test_a_forecast_from_censuses_alone():
    town = {"population": pd.Series([100.0, 120, 150], [1990, 2001, 2011])}
    table = backtest.forecast(FORECASTERS["best"], town, 10, FEW)
    assert table.forecast[2021] == 180
    assert ((table.lower80 < table.forecast) & (table.forecast < table.upper80)).all()
    with pytest.raises(InputError, match="no 'ages'"):
        backtest.forecast(FORECASTERS["generations"], town, 10, FEW)
    with pytest.raises(InputError, match="has no population"):
        backtest.run(FORECASTERS, {"Town": town["population"]}, 2001, 10)


def test_the_newest_record_ends_in_2025():
    record = datasets.records("Kenya", newest=True)["Kenya"]
    un = datasets.population("Kenya", revision=2024, projected=True)
    assert list(record["population"].index) == list(range(1950, 2026, 5))
    assert record["population"][2025] == un[2025]
    assert record["ages"].population[2025].sum() == pytest.approx(un[2025], rel=1e-4)


def test_counts_of_every_fifth_year_give_a_margin_for_every_year():
    peers = datasets.records(newest=True)
    found = backtest.forecast(FORECASTERS["straight_line"], peers["Kenya"], 10, peers)
    margin = np.log(found.upper80 / found.forecast)
    assert margin.is_monotonic_increasing and margin[2026] > 0
    assert margin[2027] == pytest.approx(0.4 * margin[2030])
