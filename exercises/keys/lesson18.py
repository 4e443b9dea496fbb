import numpy as np
import pandas as pd

from popteach import datasets
from popteach.exercises import Exercise
from popteach.models import backtest


def _oddness(people: pd.Series) -> pd.Series:
    growth = np.log(people / people.shift())
    return growth - growth.median()


def _japan() -> list[float]:
    record, best = datasets.records("Japan")["Japan"], backtest.FORECASTERS["best"]
    records = (record, {"population": record["population"]})
    return [best(known, np.array([20]))[0] for known in records]


def _groups(people: pd.Series, pupils_to: int = 14, workers_to: int = 64) -> list[float]:
    spans = [(5, pupils_to), (15, workers_to), (65, 200)]
    return [people[people.index.to_series().between(*span)].sum() for span in spans]


def _sides(misses: np.ndarray) -> np.ndarray:
    return np.quantile(misses, 0.8) * np.array([-1, 1])


EXERCISES = {
    "18.1": Exercise(
        key=lambda: 1000 * pd.Series([41.25, 44.9, 47.125], [2001, 2011, 2021]),
        hints=[
            'First name the column: columns={"population": "Heads"}.',
            "The file does not say that its numbers are thousands, so give unit= too.",
        ],
    ),
    "18.2": Exercise(
        key=lambda people: _oddness(people).abs().idxmax(),
        cases=lambda: [
            (datasets.flows("Senegal", "paper").population,),
            (datasets.population("Bosnia and Herzegovina"),),
            (datasets.population("Mexico"),),
            (datasets.population("China"),),
            (datasets.population("Kenya"),),
        ],
        is_year=True,
        slips={
            "Subtract the median growth rate first.": (
                lambda people: np.log(people).diff().abs().idxmax()
            ),
            "A fall can be odd too. Take the size of the gap, with .abs().": (
                lambda people: _oddness(people).idxmax()
            ),
            "That is a position, and not a year. .idxmax() gives the year.": (
                lambda people: _oddness(people).abs().argmax()
            ),
        },
        hints=[
            "np.log(people).diff() is the growth rate of each year.",
            "Subtract its .median(). A Series' .idxmax() is the label of its largest value.",
        ],
    ),
    "18.3": Exercise(
        key=_japan,
        slips={"Put the forecast from the whole record first.": lambda: _japan()[::-1]},
        hints=[
            'backtest.forecast(backtest.FORECASTERS["best"], japan, 20, peers) is a table by year.',
            'The second record is {"population": japan["population"]}.',
        ],
        moral="With totals alone, it is a straight line, and cannot see the decline speeding up.",
    ),
    "18.4": Exercise(
        key=lambda people: _groups(people),
        cases=lambda: [
            (datasets.ages("Kenya", 2020).population,),
            (pd.Series(np.arange(100.0, 0, -1)),),
        ],
        rel=1e-6,
        slips={
            ".loc includes both of its ends, so that counts ages 15 and 65 twice.": (
                lambda people: _groups(people, 15, 65)
            ),
            "With single ages, the last pupils are 14 and the last workers 64.": (
                lambda people: _groups(people, 10, 60)
            ),
        },
        hints=[
            "people.loc[5:14] has every group whose lowest age is from 5 to 14.",
            "Add up three such ranges. The last is people.loc[65:].",
        ],
    ),
    "18.5": Exercise(
        key=lambda forecast, ratios: forecast * np.exp(_sides(np.abs(np.log(ratios)))),
        cases=lambda: [(5000, np.array([0.5, 0.7, 0.95, 1.02, 1.1, 1.2, 1.3, 0.8, 1.05]))],
        rel=1e-4,
        slips={
            "An error below counts as much as one above. Take abs() of the logarithms.": (
                lambda forecast, ratios: forecast * np.exp(_sides(np.log(ratios)))
            ),
            "The margin is a logarithm. Multiply by np.exp(-margin) and np.exp(margin).": (
                lambda forecast, ratios: forecast * (1 + _sides(np.abs(np.log(ratios))))
            ),
        },
        hints=[
            "The errors are abs(np.log(ratios)). Take their quantile at 0.8.",
            "Divide and multiply the forecast by np.exp(margin).",
        ],
    ),
}
