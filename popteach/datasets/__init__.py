"""The course's data, all of it offline.

A place is a name, a common alias or an ISO code, in any case. Counts are persons, and rates are
per person a year. Each table's `attrs` give its source, revision, reference date and status:
observed, derived, interpolated or projected. Projected years come only with `projected=True`.
"""

from popteach.datasets._denmark import danish_causes, danish_counts
from popteach.datasets._flows import births, deaths, flows, migration, vital_events
from popteach.datasets._girls import girls
from popteach.datasets._own_files import read_ages, read_rates, read_series
from popteach.datasets._own_rates import close_ages, death_rates
from popteach.datasets._rates import fertility, mortality
from popteach.datasets._records import arima_league, league_by_origin, records
from popteach.datasets._stocks import ages, places, population, world_history
from popteach.datasets._survey import botswana_survey
from popteach.datasets._tuberculosis import tuberculosis

__all__ = [
    "ages",
    "arima_league",
    "births",
    "botswana_survey",
    "close_ages",
    "danish_causes",
    "danish_counts",
    "death_rates",
    "deaths",
    "fertility",
    "flows",
    "girls",
    "league_by_origin",
    "migration",
    "mortality",
    "places",
    "population",
    "read_ages",
    "read_rates",
    "read_series",
    "records",
    "tuberculosis",
    "vital_events",
    "world_history",
]
