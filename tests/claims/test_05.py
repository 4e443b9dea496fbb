import numpy as np
import pytest

from popteach import datasets
from popteach.models import growth
from tests.claims.lesson import Lesson

lesson = Lesson("05")
WORLD = datasets.world_history() / 1e9
MODERN = WORLD.loc[1950:]


def test_the_uns_rate_falls_half_as_far_as_the_models():
    n = lesson.names
    lesson.says("about half as far as the model's")
    paths = (datasets.population("World"), n.policy(18, 124, 1.5, 0.0256, 2017))
    un, model = (np.log(path).diff() for path in paths)
    assert (un[2000] - un[2017]) / (model[2000] - model[2017]) == pytest.approx(0.5, abs=0.1)


def test_the_bound_binds_on_a_long_early_window():
    lesson.says("Without that bound, on the years 1900 to 1960")
    assert growth.fit("saturating", WORLD.loc[1900:1960]).params["alpha"] == pytest.approx(13)


def test_the_odd_points():
    pace, un = lesson.names.pace, lesson.names.yearly_growth(datasets.population("World"))
    assert pace[1950] < 1.1 and pace[1951] == pytest.approx(un[1951], abs=0.1)
    assert pace[1985] > pace[1984] + 0.3 and abs(un[1985] - un[1984]) < 0.05
    lesson.says("The lone high point, in 1985, is not in the UN's figures")


def test_our_loops_are_the_packages():
    names = lesson.names
    ours = names.policy(18, 124, 1.5, 0.0256, 2100)
    assert np.allclose(
        ours, growth.policy(ours.index, 18, 124, 1, 1.5, 0.0256, start=(1950, WORLD[1950]))
    )
    mistakes = [names.euler(WORLD[1900], 100, h) / names.exact - 1 for h in (1, 1 / 2, 1 / 12)]
    assert mistakes[1] / mistakes[0] == pytest.approx(0.5, abs=0.03)
    assert mistakes[2] == pytest.approx(-1 / 300, rel=0.05)
    lesson.says("costs a third of a percent in a century")


def test_one_parameter_does_anothers_job():
    def error(**settings):
        return float(lesson.readout("braking", **settings).split()[1].rstrip("%."))

    unbraked = lesson.names.policy(18, 124, 1.5, 0, 2017)[2017]
    lesson.says(f"With no brake the model has {unbraked:.1f} billion")
    lesson.says(
        f"to 14.5 lifts it back, and the error falls from {error(tau=3):.1f}% to "
        f"{error(tau=3, alpha=14.5):.1f}%"
    )
    real, model = lesson.names.pace, lesson.names.yearly_growth(lesson.names.path)
    un = lesson.names.yearly_growth(datasets.population("World"))
    assert real[2000] - real[2017] < un[2000] - un[2017] < model[2000] - model[2017]
    assert un.idxmax() == 1964


def test_the_three_ideas_on_the_same_years():
    fits = lesson.names.fits
    years = np.arange(1950, 2018)
    assert np.allclose(
        fits["saturating"].predict(years), fits["exponential"].predict(years), rtol=1e-3
    )
    lesson.says(f"The best one is {fits['delayed'].params['tau']:.0f} years")
    assert np.ptp(fits["delayed"].predict(range(1950, 1992)).diff().dropna()) < 1e-9
    assert growth.fit("delayed", WORLD.loc[1900:]).params["tau"] == 0
    assert fits["delayed"].rms_percent / fits["policy"].rms_percent > 7
    lesson.says(f"levels off at {fits['policy'].limit:.1f} billion")
    lesson.says(f"fairly near, with {growth.fit('kapitsa', MODERN).rms_percent:.2f}%")
    later = growth.fit("policy", MODERN, policy_year=1975)
    assert round(later.rms_percent, 2) == round(fits["policy"].rms_percent, 2)
    assert 1.8 < later.limit - fits["policy"].limit < 2


def test_the_transition():
    births, deaths = lesson.names.births, lesson.names.deaths
    assert deaths[1950] - deaths[1965] > births[1950] - births[1965]
    assert births[1967] - births[2019] > 2 * (deaths[1967] - deaths[2019])
    rates, women = datasets.fertility("World"), datasets.ages("World").female
    children = 5 * rates.sum(axis="columns")
    # With the birth rates of 1967, the ages of 2019 would have given no fall at all.
    unchanged = (rates.loc[1967] * women[2019]).sum() / datasets.population("World")[2019]
    assert 1000 * unchanged > births[1967]
    lesson.says(
        "Since then the birth rate has fallen by over twice as much as the death rate, because "
        f"families became smaller: from about {children[1967]:.0f} children per woman to "
        f"{children[2019]:.1f}."
    )


def test_the_ruler_wins():
    names = lesson.names
    final = {last: table.loc[2017] for last, table in names.misses.items()}
    assert all(len(row) == 8 and row.abs().idxmin() == "Straight line" for row in final.values())
    row = final[1990]
    lesson.says(
        f"it is {row['Straight line']:.1f}% too high in 2017, where the policy law is "
        f"{row.Policy:.1f}% too high and Kapitsa's {-row.Kapitsa:.1f}% too low"
    )
    fits = [trial["policy"] for trial in names.trials.values()]
    assert min(fits, key=lambda fit: fit.rms_percent) is fits[0]
    assert max(abs(row.Policy) for row in final.values()) == final[1970].Policy
    lesson.says(f"{fits[0].rms_percent:.2f}% on the years to 1970")
    lesson.says(f"its worst forecast, {final[1970].Policy:.0f}% too high")
    lesson.says("{:.1f}, {:.1f}, {:.1f} and {:.1f}".format(*(fit.predict(2100) for fit in fits)))


def test_why_the_ruler_wins_and_when_it_does_not():
    gains = 1000 * WORLD.diff().loc[1970:]
    lesson.says(
        f"The ruler does so well because the world has added between {gains.min():.0f} and "
        f"{gains.max():.0f} million people in every year since 1970."
    )
    winners = []
    for last in range(1970, 2011):
        known = MODERN.loc[:last]
        said = {
            law: growth.fit(law, known).predict(2017) for law in ("policy", "kapitsa", "logistic")
        }
        said["ruler"] = lesson.names.straight_line(known, 2017)
        winners.append(min(said, key=lambda name, said=said: abs(said[name] - WORLD[2017])))
    assert round(3 * winners.count("ruler") / len(winners)) == 2
    assert winners.count("policy") > (len(winners) - winners.count("ruler")) / 2
    lesson.says("about two times in three. The policy law takes most of the rest")


def test_the_papers_figures():
    constant, recorded = lesson.names.fits["policy"], growth.fit("policy", MODERN, history=WORLD)
    assert round(constant.rms_percent, 3) == round(recorded.rms_percent, 3) == 0.328
    lesson.says(
        f"where we find {constant.params['tau']:.1f}",
        f"best delay is {recorded.params['tau']:.1f} years",
    )
    assert "hyperbola" in growth.fit("saturating", WORLD.loc[1900:1960], min_alpha=0).problems[0]


def test_the_solutions():
    solved = lesson.solved
    euler = (1 + 0.02 / 6) ** 600 / np.exp(2) - 1
    assert solved.midpoint(lambda N: 0.02 * N, 1, 5, 20) / np.exp(2) - 1 == pytest.approx(
        euler, rel=0.1
    )
    lesson.says("as well as Euler's steps of two months")
    errors = [
        growth.fit("policy", solved.iran, policy_year=y).rms_percent for y in range(1977, 1990, 3)
    ]
    assert max(errors) == errors[-1]
    lesson.says(
        f"from {solved.children[1983]:.1f} children in 1983 to {solved.children[1989]:.1f} in 1989"
    )
    plain, damped, cycling = (
        np.array(solved.delayed_logistic(10, 0.03, 100, tau, 3000)) for tau in (0, 30, 60)
    )
    assert plain.max() <= 100 < damped.max() and np.ptp(damped[-500:]) < 1 < 50 < np.ptp(
        cycling[-500:]
    )


def test_nothing_is_untested():
    assert lesson.untested(globals()) == []
