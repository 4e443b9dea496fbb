import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from popteach.models import transition
from tests.claims.lesson import HARD_PLACES, Lesson, verdict
from tests.reference import outside

lesson = Lesson("16b", by_sentence=True)
pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")
PLACES = datasets.places().query("iso3 != '' and population > 1e6 and has_rates").iso3


def uns_bounds():
    table = pd.read_csv(outside("wpp2024_bounds.csv.gz")).query("quantity == 'population_1jan'")
    return table.set_index(["iso3", "year"]).sort_index()


def test_what_claims_nothing():
    lesson.claims_nothing(
        "Give each simulated fertility its own projection",
        "We are unsure about births, deaths and migration",
        "A fan chart shows where most of the paths are",
        "To find a probability, count the paths",
        "To give probabilities for a population, simulate its rates, and project each path",
        "The probability of an event is the share of the paths in which it happens",
        "The probabilities leave out whatever the models leave out",
    )


def test_the_probabilities():
    names = lesson.names
    assert (
        names.passes.mean() == pytest.approx(0.5, abs=0.05) and round(20 * names.grows.mean()) == 1
    )
    lesson.says("a chance of about a half of passing 500 million", "in 2050 is about 5%")
    red = names.children[names.twenty.loc[2100].idxmax()]
    assert red.min() > 5 and red.iloc[-1] > red.iloc[0] + 1
    pace = np.random.default_rng(0).normal(names.model.pace["Nigeria"], transition._PACE_SD, 20)
    assert pace[red.name] < 0.1
    lesson.says("Nigeria's pace is near zero, and the shocks raise its fertility")


def test_nigerias_intervals_are_wider_than_the_uns():
    lesson.says("For Nigeria our intervals are wider than the UN's")
    for year in (2050, 2100):
        low, high = map(int, lesson.names.published["Nigeria", year].split(" to "))
        assert np.ptp(lesson.names.nigeria.loc[year].quantile([0.1, 0.9])) > 1e6 * (high - low)


def test_which_uncertainty_matters():
    largest = {
        place: list(widths.loc[[2030, 2050, 2100]].idxmax(axis=1))
        for place, widths in lesson.names.by_place.items()
    }
    assert all(largest[place] == ["Fertility"] * 3 for place in ("Nigeria", "India", "Japan"))
    assert largest["Germany"][::2] == ["Migration", "Fertility"]
    assert largest["Spain"] == ["Migration"] * 3
    lesson.says(
        "For Nigeria, India and Japan it is fertility, in all three years. For Germany in 2030 it "
        "is migration, but by 2100 it is fertility. For Spain it is migration throughout."
    )


def counts_of_the_largest(places):
    largest = [lesson.names.widths(place).loc[[2030, 2100]].idxmax(axis=1) for place in places]
    return pd.DataFrame(largest).apply(pd.Series.value_counts)


def test_migration_first_and_fertility_later_in_every_fourth_country():
    assert list(counts_of_the_largest(PLACES.index[::4]).idxmax()) == ["Migration", "Fertility"]
    lesson.says(
        "Migration usually matters most for the near future, and fertility for the far one",
        "In most countries, migration is the largest uncertainty for 2030, and fertility is the "
        "largest for 2100",
    )


@pytest.mark.slow
def test_the_table_of_all_the_countries():
    for source, (near, far) in counts_of_the_largest(PLACES.index).iterrows():
        assert f"| {source} | {near} | {far} |" in lesson.words


def test_the_uns_published_intervals():
    bounds = uns_bounds()
    for (place, year), quoted in lesson.names.published.items():
        row = bounds.loc[PLACES[place], year]
        assert quoted == f"{row.lower80 / 1e6:.0f} to {row.upper80 / 1e6:.0f}"


def test_germany_is_typical_and_nigeria_is_not():
    lesson.says("Germany is like that. Nigeria is not")
    for name, row in lesson.names.table.iterrows():
        (low, high), (un_low, un_high) = (map(int, text.split(" to ")) for text in row)
        assert (high - low < un_high - un_low) == ("Germany" in name)
        assert (high + low < un_high + un_low) == ("Germany" in name)


def test_beside_the_un_in_all_the_countries():
    lesson.says("In a typical country, our fan is narrower than the UN's, and lower")
    bounds, widths, middles = uns_bounds(), [], []
    for place, code in PLACES.items():
        low, middle, high = lesson.names.futures(place).loc[2050].quantile([0.1, 0.5, 0.9])
        theirs = bounds.loc[code, 2050]
        widths.append((high - low) / (theirs.upper80 - theirs.lower80))
        middles.append(middle / theirs.medium)
    assert np.quantile(widths, [0.25, 0.5, 0.75]) == pytest.approx([0.63, 0.82, 0.97], abs=0.01)
    assert np.quantile(middles, [0.25, 0.5, 0.75]) == pytest.approx([0.93, 0.97, 1], abs=0.01)
    assert "four fifths as wide as the UN's, and our median is 3% lower" in lesson.words


def test_any_country_gets_a_fan():
    for place in HARD_PLACES[:-1]:
        paths = lesson.for_place(place)[0].paths
        assert paths.shape == (17, 1000) and (paths >= 0).all(axis=None)


def test_a_tenth_below_is_not_a_tenth_above():
    assert verdict("16.7", lambda paths: (paths.max() >= 1.1 * paths.iloc[-1]).mean()) != "right"


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
