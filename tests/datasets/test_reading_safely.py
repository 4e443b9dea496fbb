"""No wrong number: a table is read rightly or refused, and so is each choice that is offered."""

import numpy as np
import pandas as pd
import pytest

from popteach import DataWarning, InputError
from popteach.datasets import read_ages, read_rates, read_series
from tests.datasets.test_reading_files import write

pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")


@pytest.fixture(params=["csv", "xlsx"])
def save(request, tmp_path):
    def saved(text):
        rows = [line.split("|") for line in text.split(" / ")]
        rows = [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]
        return write(tmp_path / f"table.{request.param}", rows)

    return saved


def readings(read, path, **given):
    """The table, or else the table that each offered choice gives."""
    try:
        return [read(path, **given)]
    except InputError as error:
        return [read(path, **given | choice) for choice in error.choices]


def monthly(date, months=range(1, 13), year=2020):
    return " / ".join(f"{date.format(month=m, year=year)}|{m}" for m in months)


OWID = "Population - Sex: all - Age: {} - Variant: estimates"
# Each gives 78 for 2020.
SERIES = {
    "a heading with its keys": (f"Entity|Code|Year|{OWID.format('all')} / Zed|Z|2020|78", "Zed"),
    "an unknown heading": ("Entity|Code|Year|Latest / Zed|Z|2015|70 / Zed|Z|2020|78", None),
    "no heading that we know": ("Pays|Année|Habitants / Zed|2019|70 / Zed|2020|78", None),
    "no headings": ("2019|70 / 2020|78", None),
    "another column's unit": ("Year|GDP (millions)|Population / 2020|5|78", None),
    "another column's unit, below": ("Year|GDP|Population / |millions|persons / 2020|5|78", None),
    "money in the title": ("Output, in millions of dollars / Year|Population / 2020|78", None),
    "the world beside a place": ("Country|Year|Pop|World Population / Zed|2020|78|900", "Zed"),
    "places in a coded column": ("code|name19|country|population_2020 / E1|Zed|E|78", "Zed"),
    "a note on a year": ("Year|Population / 2019|70 / 2020[note 1]|78", None),
    "a note on a column": ("Country|2018|2019|2020 (provisional) / Zed|1|2|78", None),
    "an average below": ("Year|Population / 2019|70 / 2020|78 / Average|74", None),
    "an open class": ("Year|Less than 1 year|1-84|Open-ended age class / 2020|1|70|7", None),
    "a total and two parts": ("Jahr|Insgesamt|Ost|West / 2019|70|30|40 / 2020|78|33|45", None),
    "blocks": (
        "Hommes / Year|Pop / 2020|38 / Femmes / Year|Pop / 2020|40 / Tous / Year|Pop / 2020|78",
        None,
    ),
    "a column of totals": (
        "Notes|Year|Cause|Deaths / |2020|A|39 / |2020|B|39 / Total|2020||78",
        None,
    ),
    "a column of units": ("Year|Scale|Value / 2020|Thousands|0.078", None),
    "a unit as a power of ten": ("TIME_PERIOD|OBS_VALUE|UNIT_MULT / 2020|0.78|2", None),
    "the whole beside one sex": ("Series|2019|2020 / Everyone|70|78 / Male population|30|38", None),
    "a block of projections": ("Year|Pop / 2020|78 / Projections / 2021|80", None),
    "a date in words": ("Periodo|Total / 1 de enero de 2020|78", None),
    "totals for the year so far": ("Cumulative / Time|Births / 2020Q1|20 / 2020Q4|78", None),
    "totals for twelve months": (
        "Time|Kind|Births / 2020Q1|12 month-ending|7 / 2020Q4|12 month-ending|78",
        None,
    ),
    "American dates": (f"Date|Births / {monthly('{month}/1/{year}')}", None),
    "European dates": (f"Date|Births / {monthly('01.{month:02}.{year}')}", None),
    "coded months": (f"Period|Births / {monthly('{year}M{month:02}')}", None),
    "a column of months": (f"Year|Month|Births / {monthly('{year}|{month}')}", None),
    "an unfinished year": (
        f"Date|Births / {monthly('{year}-{month:02}')} / {monthly('2021-{month:02}', [1, 2])}",
        None,
    ),
    "equal quarters": (
        "Time|Births / 2020Q1|19.5 / 2020Q2|19.5 / 2020Q3|19.5 / 2020Q4|19.5",
        None,
    ),
}


@pytest.mark.parametrize("form", SERIES)
def test_a_series_is_read_at_once_or_by_every_choice(save, form):
    text, place = SERIES[form]
    tables = readings(read_series, save(text), place=place)
    assert tables and [(t.index[-1], t.iloc[-1, 0]) for t in tables] == [(2020, 78)] * len(tables)


AGES = {
    "keys in the headings": f"Year|{'|'.join(map(OWID.format, ['15+', '5-14', '0-4']))}"
    " / 2020|9|8|7",
    "groups that others cover": "Age|Pop / 0-4|7 / 5-14|8 / 3-20|9 / 15+|9 / 0-14|15",
    "Spanish": "|Total / De 0 a 4 años|7 / De 5 a 14 años|8 / 15 años y más|9 / No especificado|1",
    "French": "Âge|Ensemble / Moins de 5 ans|7 / 5 à 14 ans|8 / 15 ans ou plus|9 / Total|24",
    "German": "Alter|Anzahl / unter 5 Jahre|7 / 5 bis unter 15 Jahre|8 / 15 Jahre und mehr|9",
    "intervals from pandas": "Age|Pop / [0, 5)|7 / [5, 15)|8 / [15, 120)|9",
    "a part beside the whole": "Age|Pop|Japanese / |Total|Total / 0-4|7|6 / 5-14|8|7 / 15+|9|8",
    "a median below": "Age|Pop / 0-4|7 / 5-14|8 / 15+|9 / Median age|12",
    "a row that the total does without": "Age|Pop / Total|24 / 0-4|7 / 5-14|8 / 15+|9 / Pupils|6",
    "percentages beside": "|Number|Percent / Age|Total|Total / 0-4|7|29 / 5-14|8|33 / 15+|9|38",
    "a total in a word that we do not know": "Alter|Anzahl / 0-4|7 / 5-14|8 / 15+|9 / Summe|24",
    "the sexes and their sum, in such words": "Età|Lui|Lei|Somma / 0|3|4|7 / 5|4|4|8 / 15|4|5|9",
    "codes and meanings": "AGE|Age|Pop / Y_LE4|4 or less|7 / Y5T14|5-14|8 / Y_GE15|15+|9",
    "a first heading on two lines": "Age|2020|2020 / Age|Pop|Male / 0-4|7|3 / 5-14|8|4 / 15～|9|4",
    "a sex that says so": "Sex|Age|Pop / Sex: all|0-4|7 / Sex: all|5-14|8 / Sex: all|15+|9",
    "numbered columns": "Age|Pop|Male|Female / 1|2|3|4 / 0-4|7|3|4 / 5-14|8|4|4 / 15+|9|4|5",
    "a numbered footnote": "Age|Pop / 0-4|7 / 5-14|8 / 15+|9 / 1|Age at last birthday in years.",
    "a footnote's mark on an age": "Year|0-41)|5-14|15+ / 2020|7|8|9",
    "groups of columns": "Age|North|||South|||Land|| / |Male|Female|Total|Male|Female|Total|Male"
    "|Female|Total / 0-4|1|1|2|2|3|5|3|4|7 / 5-14|1|1|2|3|3|6|4|4|8 / 15+|1|1|2|3|4|7|4|5|9",
    "notes on the columns": (
        "|Population ; 0-4 ;|Population ; 5-14 ;|Population ; 15+ ; / Unit|Persons|Persons|Persons "
        "/ Obs|1|1|1 / ID|A1|A2|A3 / 2020-06-01|7|8|9"
    ),
}


@pytest.mark.parametrize("form", AGES)
def test_ages_are_read_at_once_or_by_every_choice(save, form):
    tables = readings(read_ages, save(AGES[form]))
    assert tables and all(t.population.to_dict() == {0: 7, 5: 8, 15: 9} for t in tables)


def test_a_quoted_csv_is_not_cut_at_its_spaces(tmp_path):
    rows = ['"Age","2022 Total Population 31 Dec","Men 31 Dec"', '"0 - 4",7,3', '"5 - 14",8,4']
    text = "\n".join(['"Population by Age, Year and Sex"', *rows, '"15 +",9,4'])
    (tmp_path / "ages.csv").write_text(text, encoding="utf-8")
    table = read_ages(tmp_path / "ages.csv", columns={"population": 2})
    assert table.population.to_dict() == {0: 7, 5: 8, 15: 9}


def test_rates_of_mothers_are_never_offered_as_death_rates(save):
    path = save("Mother|Per 1000 women / 15-19|73 / 20-29|179 / 30-39|87 / 40-49|5")
    assert [table.fertility[15] for table in readings(read_rates, path)] == [0.073]
    with pytest.warns(DataWarning, match="as births do"):
        read_rates(path, columns={"age": 1, "deaths": 2}, per=1000)


def test_rates_of_two_years_under_an_unknown_heading(save):
    path = save("Age|Periodo|ASFR / 15-29|2020|0.1 / 15-29|2021|0.1 / 30-49|2020|0.02")
    (table,) = readings(read_rates, path)
    assert table.fertility.to_dict() == {(2020, 15): 0.1, (2020, 30): 0.02, (2021, 15): 0.1}


@pytest.mark.parametrize("heading", ["(10000)", "(10,000 persons)", "(10 thousand)", "x 10000"])
def test_tens_of_thousands(save, heading):
    path = save(f"Year|Birth rate (1000)|Total population {heading} / 2020|14|78")
    assert read_series(path).population[2020] == 780_000


@pytest.mark.parametrize(
    ("read", "text", "given", "cause"),
    [
        (read_ages, "Age|Pop / 0-4|7 / 5-79|8 / The oldest|100", {}, "'The oldest'"),
        (read_ages, "Age|Pop / Total|115 / 0-4|7 / 5-79|8 / The oldest|100", {}, "'The oldest'"),
        (read_ages, "Age|Pop / 0-4|7 / 5-79|8 / *Rest|100", {}, "Rest"),
        (read_ages, "Year|Ages up 2 4|5-79|80+ / 2020|7|8|100", {}, "'Ages up 2 4'"),
        (read_series, "Year|0-4|5-79|The oldest / 2020|7|8|100", {}, "'The oldest'"),
        (read_series, "Place|2018|2019|Early 2020 / Zed|7|8|9", {}, "'Early 2020'"),
        (read_series, "|Year|Pop / Uri|2019|7 / Uri|2020|8", {"place": "Zug"}, "'Uri'"),
        (read_series, "Canton|Year|Pop / Uri|2020|8", {"place": "Zug"}, "'Uri'"),
        (read_series, "Year|Mes|Births / 2020|A|5 / 2020|B|5 / 2020|C|5 / 2020|D|5", {}, "two val"),
        (read_series, "Date|Births / " + monthly("{year}-{month:02}", range(1, 5)), {}, "no whole"),
        (read_series, "Year|Births / " + monthly("{year}"), {}, "two values"),
        (read_series, "Year|Yr2|Pop / 2020|2020|8", {"columns": {"population": 2}}, "the years"),
        (read_series, "Year|Pop|Year|Pop / 1950|1|1980|3 / 1960|2|1990|4", {}, "side by side"),
        (read_series, "Year|Pop / 2019|0 / 2020|0", {}, "always be 0"),
        (read_series, "In millions / Year|Pop / 2020|1267000", {}, "would reach"),
        (read_series, "GDP per head / Country|2019|2020 / Zed|7|8", {}, "not seem to count"),
        (read_series, "Region|Deaths|Population / North|80|9000", {}, "no years"),
        (read_ages, "By age (%) / Age|Men|Women / 0-14|12|12 / 15+|38|38", {}, "shares"),
        (read_ages, "Age|Total / 0-4|20.5 / 5-14|29.5 / 15+|50", {}, "shares"),
        (read_rates, "Age|2020 / 15|20 / 20|50 / 25|30", {"kind": "fertility"}, "shares"),
        (read_rates, "Age|ASFR / 15|20 / 20|50 / 25|30", {"per": 1000}, "shares"),
        (read_rates, "Age|Value / 0|0.03 / 1|0.2 / 5+|1", {"kind": "death"}, "chance of dying"),
    ],
)
def test_what_would_give_a_wrong_number_is_refused_with_no_choice(save, read, text, given, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(save(text), **given)
    assert refusal.value.choices == [] and "help/tidying.ipynb" in str(refusal.value)


def test_a_life_table_under_two_lines_of_headings(save):
    rate, chance = "nMx - age-specific death rate between ages x and x+n", "nqx - probability"
    path = save(
        f"||2019|2019 / Indicator|Age Group|Male|Female / {rate}| &lt;1 year|0.03|0.02 / "
        f"{rate}|1+ years|0.01|0.01 / {chance}|<1 year|0.029|0.019"
    )
    assert read_rates(path).female[2019].to_dict() == {0: 0.02, 1: 0.01}


def test_a_refusal_shows_numbered_columns_and_lines_to_paste(save):
    with pytest.raises(InputError) as refusal:
        read_series(save("Jahr|Fläche km|Einwohner / 2019|5|70 / 2020|5|78"))
    message = " ".join(str(refusal.value).split())
    assert "[1] [2] [3] Jahr Fläche km Einwohner 2019 5 70" in message
    assert "columns={'year': 1, 'population': 3} # population at 2020: 78" in message
    assert refusal.value.choices == [{"columns": {"year": 1, "population": 3}}]


def test_a_choice_comes_with_the_unit_that_makes_it_right(save):
    (table,) = readings(read_series, save("Pays|Année|Hab / Kenya|2020|52217"), place="Kenya")
    assert table.population[2020] == 52_217_000


def test_a_level_far_from_the_uns_is_said_first(save):
    with pytest.warns(DataWarning) as said:
        read_series(save("Country|Year|Area|Population / Kenya|2020|5|52217"))
    assert "52,217 people in 2020, but the UN has about 52,217," in str(said[0].message)


TIDY = pd.DataFrame({"male": [5, 30], "female": [4, 40]}, pd.Index([0, 5], name="age"))


@pytest.mark.parametrize(
    "table",
    [
        TIDY,
        TIDY.reset_index(),
        TIDY.reset_index().set_axis([7, 3]).astype(float),
        TIDY.set_axis(["0-4", "5+"]),
        TIDY.rename_axis(columns="sex").stack().rename("population"),
        pd.concat({2020: TIDY}, axis="columns"),
        pd.concat({2020: TIDY}, names=["year"]).convert_dtypes(),
    ],
)
def test_a_dataframe_is_read_like_a_file(table):
    before = table.copy()
    expected = {"male": [5, 30], "female": [4, 40], "population": [9, 70]}
    assert read_ages(table).to_dict("list") == expected and table.equals(before)


def dressed(seed):
    """Rows that hold known people by year or by age, among much else."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    by_age, unit = pick(True, False), pick(1, 1, 1000, 10_000)
    keys = list(range(0, 30, 5)) if by_age else list(range(2001, 2007))
    truth = pd.Series(10_000 * random.integers(3000, 9000, 6), keys)
    labels = [f"{key}-{key + 4}" if by_age else key for key in keys]
    labels[-1] = pick("25+", "25 y más", "The rest") if by_age else pick(2006, "2006[a]", "Latest")
    scale = {1: "", 1000: pick(" (thousands)", " (1,000)"), 10_000: " (10000 persons)"}[unit]
    columns = [
        [pick("Age", "Edad", "") if by_age else pick("Year", "Année", ""), *labels],
        [pick("Population", "Einwohner", "Latest data") + scale, *(truth // unit).tolist()],
    ]
    for heading in ("GDP (millions)", "Density", "Birth rate (1000)", "Share (%)"):
        if pick(True, False, False):
            extra = [heading, *random.integers(1, 2500, 6).tolist()]
            columns.insert(pick(1, len(columns)), extra)
    rows = [list(row) for row in zip(*columns, strict=True)]
    if by_age and pick(True, False):
        rows.insert(pick(1, 7), ["Total", *(sum(column[1:]) for column in columns[1:])])
    above = pick([], [["Table 3"]], [["Yearbook 2024"], []], [["Updated", "2024-01-25"], []])
    below = pick([], [["Source: a census", 2022]], [[], ["1) Provisional"]])
    return by_age, truth, [*above, *rows, *below]


def test_dressed_tables_are_read_rightly_or_refused(tmp_path):
    were_read = []
    for seed in range(200):
        by_age, truth, rows = dressed(seed)
        path = write(tmp_path / f"{seed}.{'xlsx' if seed % 10 == 0 else 'csv'}", rows)
        tables = readings(read_ages if by_age else read_series, path)
        assert all(table.population.to_dict() == truth.to_dict() for table in tables), rows
        if not {"The rest", "Latest"} & {row[0] for row in rows if row}:
            were_read.append(bool(tables))
    assert np.mean(were_read) > 0.95


@pytest.mark.parametrize(
    ("text", "columns", "offered"),
    [
        ("Year|Pop (mil) / 2020|55.7", {"population": 2}, [55_700, 55_700_000]),
        ("Year|Pop (mil) / 2020|56", {"population": "Pop (mil)"}, [56_000, 56_000_000]),
        ("Jahr|Pop (mil) / 2020|56", None, [56_000, 56_000_000]),
        ("Country|Year|Pop (mil) / Kenya|2020|52.2", {"population": 3}, [52_200_000]),
        ("Year|pop_m / 2020|56", {"population": 2}, [56_000_000]),
        ("Year|Births (k) / 2020|712", {"births": 2}, [712_000]),
        ("Year|Population in crores / 2020|138", {"population": 2}, [1_380_000_000]),
        ("Year|Población (mil personas) / 2020|47000", {"population": 2}, [47e6, 47e9]),
        ("Year|Population (hundreds of thousands) / 2020|56", {"population": 2}, [5_600_000]),
        ("Year|Population (thousand millions) / 2020|8", {"population": 2}, [8e9]),
        ("Year|Population / |(mil) / 2020|56", None, [56_000, 56_000_000]),
        ("Population (mil) / Year|Total / 2020|56", None, [56_000, 56_000_000]),
        ("Year|Population / 2020|56 / Note: in mil.", None, [56_000, 56_000_000]),
        ("Year|Scale|Unit|Population / 2020|thous.|persons|56", None, [56_000]),
        ("Series|2019|2020 / Pop (bil)|7|8", {"population": "Pop (bil)"}, [8e9]),
    ],
)
def test_a_unit_that_we_do_not_know_is_a_question(save, text, columns, offered):
    path = save(text)
    with pytest.raises(InputError, match="unit=") as refusal:
        read_series(path, columns=columns)
    tables = [read_series(path, **{"columns": columns} | own) for own in refusal.value.choices]
    assert [table.iloc[-1, 0] for table in tables] == offered


def test_each_column_is_asked_for_its_own_unit(save):
    path = save("Year|Pop (m)|Births (k)|Deaths / 2020|56|712|600000")
    (table,) = readings(read_series, path, columns={"population": 2, "births": 3})
    assert table.loc[2020].tolist() == [56_000_000, 712_000, 600_000]


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("Year|Population (census) / 2020|78", {"population": 2}, 78),
        ("Year|Pop (m)|Pop (f) / 2020|38|40", {"male": 2, "female": 3}, 78),
        ("Year|M|F / 2020|38|40", None, 78),
        ("Year|Population (nearest hundred) / 2020|7800", {"population": 2}, 7800),
        ("Year|Population (m) / 1800|900 / 2020|27000000", {"population": 2}, 27_000_000),
        ("Year|Population|Area (mil) / 2020|78|5", None, 78),
        ("People of New Mill / Year|Population / 2020|78 / Source: Smith, K.", None, 78),
        ("In thousands / Year|Población (mil) / 2020|78", {"population": 2}, 78_000),
        ("Year|Population (ten thousand) / 2020|78", None, 780_000),
    ],
)
def test_what_only_looks_like_an_unknown_unit(save, text, columns, expected):
    assert read_series(save(text), columns=columns).population[2020] == expected


def test_a_fraction_of_a_known_place_comes_with_its_unit(save):
    (table,) = readings(read_series, save("Pays|Année|Hab / Kenya|2020|52.2"), place="Kenya")
    assert table.population[2020] == 52_200_000


def test_an_unknown_word_in_brackets_is_named(save):
    with pytest.warns(DataWarning, match=r"Took for persons.*'Väkiluku \(x\)'"):
        read_series(save("Year|Väkiluku (x) / 2020|56"), columns={"population": 2})


@pytest.mark.parametrize(
    ("per", "people"),
    [("1,000", 1e3), ("10,000", 1e4), ("100000", 1e5), ("1,000,000", 1e6), ("million", 1e6)],
)
@pytest.mark.parametrize("head", ["Death rates per {} / Age|Total", "Age|Death rate per {}"])
def test_rates_per_any_power_of_ten(save, head, per, people):
    table = read_rates(save(f"{head.format(per)} / 0-4|90 / 5-59|40 / 60+|600"))
    assert table.total[60] == pytest.approx(600 / people)


def test_a_column_of_small_numbers_does_not_make_another_the_total(save):
    path = save("Jahr|Wohnungen|Orte|Einwohner / 2019|1000000|500|2300000")
    assert 2_300_000 in [table.population[2019] for table in readings(read_series, path)]
