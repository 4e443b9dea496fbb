"""The league's speed and its best entrant's accuracy, and the speed of a simulation."""

from unittest.mock import patch

import numpy as np
import pandas as pd

from popteach import datasets
from popteach.models import backtest, cohort, leecarter
from tools.benchmark.common import in_new_process, seconds, table
from tools.league import ORIGINS

ALL_ORIGINS = (ORIGINS, (1985, 1995), (1970, 1975))
SIZES = ["Held, under 3 million", "3–10", "10–50", "Over 50"]
# Run in a new process, because an earlier section may have loaded the tables.
FIRST_LOAD = """
from popteach import datasets
from tools.benchmark.common import seconds
print(seconds(datasets.records))
"""


def measure() -> str:
    quick = {name: f for name, f in backtest.FORECASTERS.items() if name != "balance_arima"}
    (loading,), records = in_new_process(FIRST_LOAD), datasets.records()
    league = seconds(backtest.run, quick, records, ORIGINS, 20)
    rates = {
        "fertility": datasets.fertility("India").loc[2020],
        "mortality": leecarter.fit(datasets.mortality("India")),
    }
    paths = seconds(cohort.simulate, datasets.ages("India", 2020), 2020, 2100, **rates)
    times = [
        [f"Loading {len(records)} records", f"{loading:.1f}"],
        ["The league without ARIMA", f"{league:.1f}"],
        ["1,000 paths to 2100", f"{paths:.2f}"],
    ]
    rows = []
    for origins in ALL_ORIGINS:
        pair = {name: quick[name] for name in ("straight_line", "best")}
        found = backtest.scores(backtest.run(pair, records, origins, 20))
        for name, row in found.iterrows():
            figures = (f"{row[score]:.1f}" for score in ("median", "mean", "coverage"))
            rows.append([", ".join(map(str, origins)), f"`{name}`", *figures])
    heads = ["Origins", "Method", "Median error, %", "Mean error, %", "80% intervals that held, %"]
    return f"{table(['Task', 'Seconds'], times)}\n\n{table(heads, rows)}\n\n{margins(records)}"


def interval_score(results: pd.DataFrame) -> float:
    """Winkler's, on logarithms, which a forecast of zero does not have."""
    results = results.query("forecast > 0")
    low, high, real = (np.log(results[name]) for name in ("lower80", "upper80", "observed"))
    outside = (low - real).clip(lower=0) + (real - high).clip(lower=0)
    return float((high - low + 10 * outside).mean())


def by_size(records: dict, origins: tuple[int, ...], one_margin: bool = False) -> pd.DataFrame:
    """`best`'s forecasts for twenty years, with each place's class of `size` at the origin."""
    best = {"best": backtest.FORECASTERS["best"]}
    if one_margin:
        with patch("popteach.models.backtest._margins.difficulty", lambda population: 1):
            return by_size(records, origins)
    results = backtest.run(best, records, origins, 20)
    sizes = [records[row.place]["population"][row.origin] for row in results.itertuples()]
    return results.assign(size=pd.cut(sizes, [0, 3e6, 10e6, 50e6, np.inf], labels=SIZES))


def margins(records: dict) -> str:
    rows = []
    for origins in ALL_ORIGINS:
        for name, one_margin in (("Its own", False), ("One for all", True)):
            results = by_size(records, origins, one_margin)
            held = (f"{share:.0f}%" for share in backtest.scores(results, by="size").coverage)
            rows.append(
                [", ".join(map(str, origins)), name, *held, f"{interval_score(results):.3f}"]
            )
    return table(["Origins", "A place's margin", *SIZES, "Interval score"], rows)
