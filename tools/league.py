"""Make the league's stored results again: python -m tools.league"""

import gzip
from collections.abc import Iterable

import pandas as pd

from popteach import datasets
from popteach.models import backtest
from tools.notebook import ROOT

ORIGINS, HORIZONS = (1980, 1990, 2000), (5, 10, 15, 20)
EVERY_ORIGIN = range(1965, 2002)


def arima_rows(places: Iterable[str] | None = None) -> pd.DataFrame:
    entrant = {"balance_arima": backtest.FORECASTERS["balance_arima"]}
    return backtest.run(entrant, datasets.records(places), ORIGINS, HORIZONS)


def medians_by_origin(origins: Iterable[int] = EVERY_ORIGIN) -> pd.DataFrame:
    names = ["straight_line", "cohort_component", "best"]
    entrants = {name: backtest.FORECASTERS[name] for name in names}
    results = backtest.run(entrants, datasets.records(), origins, 20, intervals=False)
    return backtest.scores(results, by="origin")["median"].unstack("forecaster")[names]


if __name__ == "__main__":
    text = arima_rows().to_csv(index=False, float_format="%.7g", lineterminator="\n")
    (ROOT / "data" / "arima_league.csv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
    medians_by_origin().to_csv(
        ROOT / "data" / "league_by_origin.csv", float_format="%.4f", lineterminator="\n"
    )
