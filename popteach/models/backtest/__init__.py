"""The forecast league: any method, on any places, scored the same way.

A record is a dict of tables by year, with at least `"population"`. A forecaster is a function of
such a record, cut off at the origin, and of an array of years ahead::

    def one_percent(known, ahead):
        return known["population"].iloc[-1] * 1.01**ahead

It may instead return a DataFrame with the columns `forecast`, `lower80` and `upper80`.
"""

from popteach.models.backtest._entrants import FORECASTERS
from popteach.models.backtest._league import forecast, run
from popteach.models.backtest._margins import calibrated
from popteach.models.backtest._scores import scores

__all__ = ["FORECASTERS", "calibrated", "forecast", "run", "scores"]
