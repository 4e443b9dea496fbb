import numpy as np
import pandas as pd
import pytest

from popteach import datasets
from tests.claims.lesson import HARD_PLACES, Lesson, verdict
from tests.reference import un_totals

lesson = Lesson("01")


def rates(place):
    return lesson.names.crude_rates(datasets.vital_events(place, "derived"))


def test_three_sources():
    un, paper = datasets.population("Senegal"), lesson.names.paper.population
    lesson.says(f"said {un[2016]:,.0f}", f"up to {round(15_411_614 - paper[2016], -4):,.0f}")
    lesson.says(f"some {round(lesson.names.audit.unexplained[2019], -3):,.0f} people appear")
    assert abs(paper[2020] / un[2020] - 1) < 0.001 < 0.015 < abs(paper[2019] / un[2019] - 1)
    lesson.says("figure for 2020 matches the UN's and its earlier ones do not")


def test_the_stock_peaks_where_the_flows_cross():
    gap = lesson.names.senegal.births[2023] - lesson.names.senegal.deaths[2023]
    for births, deaths, words in ((-4000, 5000, "here in {}"), (1000, 9000, "still peaks, in {}")):
        crossing = 2023 + int(np.ceil(gap / (deaths - births)))
        assert str(crossing) in lesson.readout("bath", birth_change=births, death_change=deaths)
        lesson.says(words.format(crossing))


def test_kenyas_boom_came_from_fewer_deaths():
    births, deaths = rates("Kenya")
    gap = births - deaths
    assert round(gap[1966] / gap[1950]) == 2 and births[1966] > births[1950]
    assert abs((deaths[1950] - deaths[1966]) / (gap[1966] - gap[1950]) - 0.75) < 0.05
    lesson.says(
        "doubled between 1950 and 1966",
        "about three quarters of the change came from the death rate",
    )
    births, deaths = rates("Niger")
    assert deaths[2019] < deaths[1950] / 2
    lesson.says(f"more than halved, and its birth rate is still {births[2019]:.0f}")
    births, deaths = rates("Japan")
    assert births[2019] < deaths[2019] and births[1950] > deaths[1950]


def test_deaths_fall_first_nearly_everywhere():
    """On the UN's own yearly rates, which the lesson's derived ones only approach."""

    def falls_by_a_quarter(rate):
        low = rate < 0.75 * rate.loc[1950:1954].mean()
        return low.idxmax() if low.any() else np.inf

    countries = datasets.places().query("iso3 != '' and population > 1e6").index
    high = [
        un
        for un in map(un_totals, countries)
        if un.cbr.loc[:1954].mean() > 40 and un.cdr.loc[:1954].mean() > 15
    ]
    first = sum(falls_by_a_quarter(un.cdr) < falls_by_a_quarter(un.cbr) for un in high)
    lesson.says(f"Of the {len(high)} countries above a million", f"fall by a quarter in {first}.")


def test_japans_crude_rate_is_due_to_its_ages():
    def crude(rates_of, ages_of):
        women = datasets.ages(ages_of, 2020).female
        return (lesson.names.death_rates(rates_of) * women).sum() / women.sum()

    assert crude("Japan", "Japan") > 2 * crude("Senegal", "Senegal")
    assert crude("Senegal", "Senegal") > crude("Japan", "Senegal")
    assert round(crude("Senegal", "Japan") / crude("Japan", "Japan")) == 4
    lesson.says(
        "Japan's crude rate is higher because it has so many people at the ages where death is "
        "common."
    )


def test_notches_and_echoes():
    def notches(place, year):
        people = datasets.ages(place, year).population
        return set(
            people.index[(people < 0.95 * people.shift(1)) & (people < 0.95 * people.shift(-1))]
        )

    assert 5 in notches("Russia", 1950) & notches("China", 1967)
    assert 30 in notches("Russia", 1975)
    in_1975 = datasets.ages("Russia", 1975).population
    assert in_1975[5] < min(in_1975[0], in_1975[10])
    assert 55 in notches("Russia", 1975)
    rates, women = datasets.fertility("Russia"), datasets.ages("Russia").female.unstack()
    before, after = ((rates * women).loc[y : y + 4].sum().sum() for y in (1955, 1965))
    echo_alone = (rates.loc[1955:1959].mean() * women.loc[1965:1969]).sum().sum()
    assert round(4 * (before - echo_alone) / (before - after)) == 1
    lesson.says("the fall in births would have been a quarter as large")
    iran = datasets.ages("Iran").population
    assert iran[2000, 0] < 0.7 * iran[1990, 0]
    lesson.says("climbed to ages 30–34, and a second has opened at 5–9", "China in 1967")


def test_revisions():
    said, gaps = lesson.names.said, lesson.names.gaps
    typical = gaps.abs().median() / 100
    assert 0.017 < typical < 0.02
    lesson.says(f"about {round(typical * datasets.population('Senegal')[2016], -4):,.0f} people")
    errors = said.then - said.now
    assert abs(errors.sum()) > errors.abs().sum() / 2
    assert (errors[said.now.nlargest(20).index] < 0).mean() > 0.5
    lesson.says(
        "Less than half of them do", f"the sum was {-errors.sum() / said.now.sum():.1%} short"
    )


def test_the_solutions():
    india = datasets.population("India")
    doubled = india[india >= 2 * india[1980]].index[0]
    lesson.says(f"said {lesson.solved.doubling_time:.0f} years", f"took {doubled - 1980} years")
    assert lesson.solved.moved.idxmin() == 2011
    old, middle, new = lesson.solved.table.loc[2010]
    assert abs(middle / old - 1) < 0.01 < 0.03 < new / middle - 1
    lesson.says(f"run from {old:.0f} to {new:.0f} million")


def test_any_country_can_balance_its_books():
    for place in HARD_PLACES:
        names, warned = lesson.for_place(place)
        books = names.books
        change = books.births - books.deaths + books.net_migration
        assert np.allclose(books.population.diff().iloc[1:], change.iloc[:-1])
        assert bool(warned) == (place in ("Qatar", "Iceland", "Tuvalu")), place


def test_the_books_are_rougher_than_they_look():
    ours, un = datasets.vital_events("Ukraine", "derived").loc[2017], un_totals("Ukraine").loc[2017]
    assert ours.deaths > 1.15 * un.deaths and ours.net_migration > 0 > un.net_migration
    lesson.says("and net migration, being a remainder, can have the wrong")


def test_derived_deaths_can_be_far_out_with_no_warning():
    def miss(place):
        ours, un = (datasets.vital_events(place, source).deaths for source in ("derived", "un"))
        return abs(ours[2019] / un[2019] - 1)

    lesson.says("deaths can be a third out, or more in a crisis")
    assert 0.3 < miss("Malawi") < 0.36 < miss("Central African Republic")


def test_serbia_lost_kosovo_between_revisions():
    lesson.says("counts Kosovo as part of Serbia")
    old = datasets.population("Serbia", revision=2012)[2010]
    serbia, kosovo = (datasets.population(place)[2010] for place in ("Serbia", "Kosovo"))
    assert serbia + kosovo == pytest.approx(old, rel=0.03)


def test_natural_answers():
    def by_year(books):
        gains = {y: books.population[y + 1] - books.population[y] for y in books.index[:-1]}
        return {y: gain - books.births[y] + books.deaths[y] for y, gain in gains.items()}

    assert verdict("01.2", lambda books: pd.Series(by_year(books))) == "right"
    assert "pd.Series(your_dict)" in verdict("01.2", by_year)
    assert "pandas Series" in verdict("01.2", lambda books: list(by_year(books).values()))
    assert ".loc[:14]" in verdict(
        "01.3", lambda p: 100 * (p[:14].sum() + p[65:].sum()) / p.loc[15:64].sum()
    )


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
