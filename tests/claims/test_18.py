import re
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from popteach import DataWarning, datasets
from tests.claims.lesson import HARD_PLACES, Lesson, verdict
from tools.notebook import LESSONS, notebooks, read
from tools.playback import Played

lesson = Lesson("18")


def worked(**choices):
    """The whole notebook, with those of the student's settings changed."""
    played = Played()
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        for cell in read(notebooks(LESSONS, "18")[0]).cells:
            if cell.cell_type == "code":
                played.run(cell.source.replace("widen = 1", f"widen = {choices.get('widen', 1)}"))
                if "file = None" in cell.source:
                    played.names.update(choices)
    return SimpleNamespace(**played.names)


def test_step_4_may_be_skipped():
    played, step = Played(), ""
    for cell in read(notebooks(LESSONS, "18")[0]).cells:
        if cell.cell_type == "markdown":
            step = next(iter(re.findall(r"(?m)^## (\d)", cell.source)), step)
        elif step != "4":
            played.run(cell.source)
    assert "my_projection" not in played.names
    assert played.names["forecast"].equals(lesson.names.forecast)


def test_kenyas_data():
    names = lesson.names
    assert 1960 <= names.growth.idxmax() < 1970 and abs(names.latest - names.usual) < 0.4
    lesson.says(f"Growth peaked at {names.growth.max():.0f}% in the 1960s")
    assert abs(names.revised) < 0.01
    lesson.says("The two revisions differ by under 1%")


def test_kenyas_backtest():
    names = lesson.names
    median = names.home["median"]
    lesson.says(
        f"median error of {median['best']:.1f}%",
        f"out by {median['straight_line']:.1f}% and {median['cohort_component']:.1f}%",
    )
    leaders = names.futures[median.index[:3]].iloc[-1] / 1e6
    lesson.says(f"agree on {leaders.min():.0f} to {leaders.max():.0f} million")


def test_everything_in_the_report_is_computed():
    names = lesson.names
    middle, low, high = names.forecast.iloc[-1] / 1e6
    _, mine, stalled = (column / 1e6 for _, column in names.planning.items())
    pupils, workers, pensioners, _ = stalled / mine - 1
    assert workers < 0.01 and pensioners == 0 and middle < names.un.iloc[-1] / 1e6 < high
    lesson.says(
        f"{pupils:.0%} more pupils than that, but hardly any more workers",
        f"about {middle:.0f} million people in 2041",
        f"between {low:.0f} and {high:.0f} million",
        f"It gives {mine.iloc[3]:.0f} million, of whom {mine.iloc[0]:.0f} million are pupils and "
        f"{mine.iloc[1]:.0f} million",
        f"it gives {stalled.iloc[3]:.0f} million, at the top of the range, and "
        f"{stalled.iloc[0]:.0f} million pupils",
        "is the report for Kenya, folded under step 6",
    )


def test_the_hard_places_run_and_are_warned():
    runs = {place: worked(place=place) for place in HARD_PLACES}
    assert "out of date" in runs["Ukraine"].pace.readout
    assert "unusual" in runs["Qatar"].pace.readout and "Widen it" in runs["Qatar"].final.readout
    assert "Widen it" not in lesson.names.final.readout
    assert [place for place in runs if runs[place].mine is None] == ["Tuvalu"]


def test_a_wider_margin_reaches_the_export():
    usual, wide = lesson.names.exported, worked(widen=2).exported
    assert np.allclose((usual.upper80 / usual.forecast) ** 2, wide.upper80 / wide.forecast)


def test_nothing_is_untested():
    assert lesson.untested({n: t for n, t in globals().items() if "file" not in n}) == []


def test_a_students_own_files_give_what_the_bundled_tables_do(tmp_path):
    record, files = datasets.records("Kenya")["Kenya"], {}
    tables = {
        "ages_file": record["ages"][["male", "female"]],
        "deaths_file": record["mortality"].add_suffix(" death rate"),
        "births_file": record["fertility"].stack().rename("ASFR"),
    }
    for name, table in tables.items():
        files[name] = tmp_path / f"{name}.csv"
        table.to_csv(files[name], encoding="utf-8")
    own = worked(place="Utopia", **files)
    pd.testing.assert_frame_equal(own.planning, lesson.names.planning)
    assert np.allclose(own.forecast.forecast, lesson.names.forecast.forecast)


def test_the_uns_file_starts_from_2023(tmp_path):
    path = tmp_path / "WPP2024_Demographic_Indicators_Medium.csv"
    rows = (f"404,KEN,Kenya,Medium,{y},{6000 * 1.03 ** (y - 1950):.3f}" for y in range(1950, 2101))
    heading = "LocID,ISO3_code,Location,Variant,Time,TPopulation1July"
    path.write_text("\n".join([heading, *rows]), encoding="utf-8")
    own = worked(file=path)
    assert own.forecast.index[0] == 2024
    assert own.mine.table.population[2023] == pytest.approx(own.people[2023])


def test_a_file_of_a_dying_town_is_told_so(tmp_path):
    rows = (f"{year},{9000 - 330 * (year - 2008)}" for year in range(2008, 2024))
    (tmp_path / "town.csv").write_text("\n".join(["Year,Population", *rows]), encoding="utf-8")
    own = worked(file=tmp_path / "town.csv")
    assert own.mine is None, "A town is not given Kenya's ages."
    assert "runs out of people" in own.final.readout and own.forecast.min().min() == 0


def test_a_step_left_out_fails():
    def oddest(growth):
        return (growth - growth.median()).abs().idxmax()

    assert verdict("18.2", lambda people: np.log(people).diff().abs().idxmax()) != "right"
    assert verdict("18.2", lambda people: oddest(people.diff())) != "right"
    assert "twice" in verdict(
        "18.4", lambda p: [p.loc[5:15].sum(), p.loc[15:65].sum(), p.loc[65:].sum()]
    )
