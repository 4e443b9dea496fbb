"""Hand-made tables, each saved as CSV and as a workbook."""

import csv
import datetime
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from popteach import DataWarning, InputError
from popteach.datasets import read_ages, read_series
from popteach.datasets._reader import files

pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")
SERIES = {"population": {1990: 7_536_000, 1991: 7_754_500}}
AGES = {"population": {0: 1500, 5: 1400, 10: 1300, 15: 9000}}


def write(path, rows, separator=",", encoding="utf-8", newline="\n"):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
        path.write_bytes(text.getvalue().encode(encoding))
    return path


@pytest.fixture(params=["csv", "xlsx"])
def save(request, tmp_path):
    """Saves rows that are written as "a|b / c|d"."""

    def cell(text):
        return int(text) if text.isdigit() and text[0] != "0" else text

    def saved(text):
        rows = [[cell(part) for part in line.split("|")] for line in text.split(" / ")]
        return write(tmp_path / f"table.{request.param}", rows)

    return saved


@pytest.mark.parametrize(
    "table",
    [
        "Year|Population / 1990|7536000 / 1991|7754500",
        " POPULATION | year  / 7754500|1991 / 7536000|1990",
        "Год|Население / 1990|7 536 000 / 1991|7\u00a0754\u00a0500",
        "Year|Population / 1990|7,536,000 / 1991|7,754,500",
        "Year|Population / 1990|7.536.000 / 1991|7.754.500",
        "Year|Population / 1990|7.536E+06 / 1991|77,54,500",
        "Year|Population (thousands) / 1990|7536 / 1991|7754,5",
        "Year|Population ('000) / 1990|7,536 / 1991|7,754.5",
        "Год|Численность населения, млн чел. / 1990 г.|7,536 / 1991 г.|7,7545",
        "Senegal, in thousands /  / Year|Population / 1990|7536 / 1991|7754.5 /  / Source: UN|2022",
        "Senegal nears 8 million / Year|Population / 1990|7536000 / 1991|7754500",
        "Year|Population / 1990|7536 / 1991|7754.5 / Note: figures in thousands",
        "Year|Population / |thousands / 1990|7536 / 1991|7754.5",
        "Year|1991|1990 / Population|7754500|7536000",
        "|1990|1991 / Население|7536000|7754500 / GDP|5|6",
        "Population / Country|1990|1991 / Senegal|7536000|7754500 / Rounded figures",
        "Year|Senegal / 1990|7536000 / 1991|7754500",
        "Year|Population / 1989|: / 1990|7536000 p / 1991*|7754500(e) / 1992|..",
        "Date|Population|Population density / 1990-01-01|7536000|39 / 1991-01-01|7754500|40",
        "No|Year|Men|Women / 1|1990|3536000|4000000 / 2|1991|3754500|4000000",
        "Year|Indicator|Value / 1990|Population, total|7536000 / 1991|Population, total|7754500",
        "||| / |Year|Population / |1990|7536000 / ||| / |1991|7754500 / |Total|15290500",
        "Year|Population / 1990|7536000 / 1990|7536000 / Year|Population / 1991|7754500",
    ],
)
def test_a_series_reads_the_same_however_it_is_written(save, table):
    assert read_series(save(table)).to_dict() == SERIES


@pytest.mark.parametrize(
    "table",
    [
        "Age|Population / 0-4|1500 / 5-9|1400 / 10-14|1300 / 15+|9000",
        "AGE GROUP|Total / 15 and over|9000 / 0–4|1500 / 5–9|1400 / 10 – 14|1300",
        "Age|Population / 0-4|1500 / 5-Sep|1400 / Oct-14|1300 / 15+|9000",
        "Возраст|Население / 0-4|1 500 / 05.сен|1 400 / окт.14|1 300 / 15 и старше|9 000",
        "Age|Population / Total|13200 / 0|1500 / 5|1400 / 10|1300 / 15|9000",
        "Age|Population / 0-14|4200 / Under 5|1500 / 5 to 9 years|1400 / 10-14|1300 / 15+|9000",
        "Thousands / Year|0-4|5-9|10-14|15+|Total / 2020|1.5|1.4|1.3|9|13.2",
        "Age|2020 / 0-4|1500 / 5-9|1400 / 10-14|1300 / 15+|9000 / Source: a census",
        "Age|0-4|5-9|10-14|15+ / Population|1500|1400|1300|9000",
    ],
)
def test_ages_read_the_same_however_they_are_written(save, table):
    assert read_ages(save(table)).to_dict() == AGES


@pytest.mark.parametrize(
    "table",
    [
        "Age|Male|Female / 0-4|5|4 / 5+|30|40",
        "Возраст|Оба пола|Мужчины|Женщины / 0-4|9|5|4 / 5+|70|30|40 / Всего|79|35|44",
        "Sex|Age|Value / M|0-4|5 / |5+|30 / F|0-4|4 / |5+|40",
        "Age|2019||2020| / |Male|Female|Male|Female / 0-4|1|1|5|4 / 5+|1|1|30|40",
    ],
)
def test_the_sexes_are_kept_apart_and_added_once(save, table):
    expected = {"male": [5, 30], "female": [4, 40], "population": [9, 70]}
    assert read_ages(save(table), year=2020).to_dict("list") == expected


def test_ages_that_a_workbook_stored_as_dates(tmp_path):
    labels = ["0-4", datetime.date(2026, 9, 5), datetime.datetime(2014, 10, 1), "15+"]
    rows = [["Age", "Population"], *zip(labels, AGES["population"].values(), strict=True)]
    with pytest.warns(DataWarning, match="turned into dates"):
        assert read_ages(write(tmp_path / "a.xlsx", rows)).to_dict() == AGES


def test_flows_in_russian_and_net_emigration(save):
    table = read_series(
        save("Год|Родившиеся|Умершие|Net emigration / 1990|30|20|5 / 1991|31|22|−4")
    )
    assert table.to_dict("list") == {
        "births": [30, 31],
        "deaths": [20, 22],
        "net_migration": [-5, 4],
    }


@pytest.mark.parametrize(
    ("table", "cause", "settled", "value"),
    [
        ("Year|Population / 1990|1,234", "row 2.*1234 or 1.234", {"decimal": "."}, 1234),
        ("Year|Population / 1990|1.234", "1.234 or 1234", {"decimal": ","}, 1234),
        ("Country|Year|Pop / Mali|1990|1 / RUS|1990|2", "'Mali', 'RUS'", {"place": "russia"}, 2),
        ("Year|Mali|Chad / 1990|1|2", "'Mali', 'Chad'", {"place": "TCD"}, 2),
        ("Year|Population / 1990|1 / 1990|2", "row 2.*row 3.*keep", {"keep": "last"}, 2),
        ("Zone|Year|Pop / A|1990|1 / B|1990|2", "where={'Zone'", {"where": {"zone": "B"}}, 2),
        ("When|Heads / 1990|7", "When", {"columns": {"year": "when", "population": "Heads"}}, 7),
        ("1990|7 / 1991|8", "could be recognised", {"columns": {"year": 1, "population": 2}}, 7),
        ("Year|Urban population / 1990|7", "Urban", {"columns": {"population": 2}}, 7),
        (
            "Year|Population (m) / 1990|7",
            "recognised",
            {"columns": {"population": 2}, "unit": 1e6},
            7e6,
        ),
        ("In thousands; GDP in millions / Year|Pop / 1990|7", "units", {"unit": 1000}, 7000),
    ],
)
def test_an_ambiguity_is_named_and_an_argument_settles_it(save, table, cause, settled, value):
    with pytest.raises(InputError, match=cause):
        read_series(save(table))
    assert read_series(save(table), **settled).population[1990] == value


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Year|Population / 1990|7 / 1991|many", "'many' in row 3"),
        ("Year|Population / 1990|7.5m", "'7.5m' in row 2"),
        ("Year|Population / 1990|12 34", "'12 34' in row 2"),
        ("Year|Deaths / 1990|7 / 1991|-3", "row 3.*negative"),
        ("Year|Population / 1990|7 / 199O|8 / 1992|9", "Row 3 has '199O'"),
        ("Year|Population / 1990|7 / 199O|8", "Row 3 has '199O'"),
        ("Year|Population / 1990|7,5 / 1991|7.6", "different decimal marks"),
        ("Year|Age|Population / 1990|0-9|5 / 1990|5-14|4", "overlap"),
        ("Year|Population", "row 2 is empty"),
        ("", "empty"),
    ],
)
def test_a_faulty_table_is_refused_with_its_row(save, table, cause):
    with pytest.raises(InputError, match=cause):
        read_series(save(table))


@pytest.mark.parametrize(
    ("table", "notice"),
    [
        ("Year|Population (thousands) / 1990|7", "Multiplied by 1,000"),
        ("Year|Population|Deaths / 1990|7536|85157", "different units"),
        ("Year|Population / 1990|7 / 1991|..", "no value: 1991"),
        ("Year|Population / 1990|7 / 1990|7", "repeated entries: row 3"),
        ("Year|Population / 1990|7 p", "flags"),
        ("Year|Age|Population / 1990|0-4|7 / 1990|10+|7", "some ages: 5-9"),
    ],
)
def test_nothing_is_dropped_or_changed_in_silence(save, table, notice):
    with pytest.warns(DataWarning, match=notice):
        read_series(save(table))


@pytest.mark.filterwarnings("error")
def test_a_plain_table_raises_no_warning(save):
    assert len(read_series(save("Year|Population|Deaths / 1990|1000|9"))) == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"Year,Population\n1990,7,536,000\n", "Row 2 has 4 cells"),
        (b"Year Births Deaths\n1990 7 8\n1991 9\n", "Row 3 has 2 cells"),
        (b'Year,Population,Note\n1990,7,"open\n1991,8,\n', "quote unclosed"),
        (gzip.compress(b"Year,Population\n1990,7\n" * 99, mtime=0)[:-12], "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"<!DOCTYPE html><p>Not found", "not a table"),
    ],
)
def test_a_broken_file_is_refused(tmp_path, content, cause):
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_series(tmp_path / "a.csv")


def test_a_name_split_by_a_comma_is_not_another_country(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"Country,Year,Pop\nChina,1990,9\nChina, Macao SAR,1990,1\n")
    assert read_series(tmp_path / "a.csv", "China").population[1990] == 9
    assert read_series(tmp_path / "a.csv", "Macau").population[1990] == 1


def test_several_tables_in_one_file_are_a_choice(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name, size in (("one.csv", 1), ("two.csv", 2)):
            archive.writestr(name, f"Year,Population\n1990,{size}\n")
        archive.writestr("readme.txt", "Nothing here")
    with pytest.raises(InputError, match=r"\['one.csv', 'two.csv'\]"):
        read_series(tmp_path / "a.zip")
    assert read_series(tmp_path / "a.zip", sheet="two.csv").population[1990] == 2


@pytest.mark.parametrize("name", ["a.csv", "a.csv.gz", "a.xlsx"])
def test_the_size_limit_applies_once_unpacked(tmp_path, monkeypatch, name):
    path = write(tmp_path / name, [["Year", "Population"]] + [[1990, 7]] * 9000)
    if name.endswith(".gz"):
        path.write_bytes(gzip.compress(path.read_bytes()))
    monkeypatch.setattr(files, "LIMIT", path.stat().st_size + (-1 if name == "a.csv" else 1))
    with pytest.raises(InputError, match="once unpacked"):
        read_series(path)


@pytest.mark.parametrize("seed", range(120))
def test_a_table_in_a_random_dialect_reads_back(tmp_path, seed):
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    russian, by_age, unit = pick(True, False), pick(True, False), pick(1, 1000)
    mark, group = pick(".,", ". ", ", ", ",.", ",\u00a0", (".", ""), (",", ""))
    keys = list(range(0, 40, 5)) if by_age else list(range(1990, 1998))
    truth = pd.DataFrame(
        {"population": random.integers(2e6, 9e6, 8), "deaths": random.integers(2e4, 9e4, 8)}, keys
    )

    def number(count):
        text = f"{count / unit:,.{0 if unit == 1 else 3}f}"
        return text.translate({ord(","): group, ord("."): mark}) + pick("", "", "*", " p")

    heads = ["Год", "Население", "Умершие"] if russian else ["Year", "Population", "Deaths"]
    heads[0] = ("Возраст" if russian else "Age") if by_age else heads[0]
    dash, case = pick("-", "–"), pick(str.upper, str.lower, str.title)
    rows = [[case(head) for head in heads]] + [
        [f"{key}{dash}{key + 4}" if by_age else key, *map(number, truth.loc[key])]
        for key in random.permutation(keys).tolist()
    ]
    rows = [list(row) for row in zip(*rows, strict=True)] if pick(True, False) else rows
    title = ("Таблица 1, тыс. человек" if russian else "Table 1 (thousands)") if unit > 1 else "1."
    path = write(
        tmp_path / f"table.{pick('csv', 'tsv', 'txt', 'xlsx')}",
        [[title], [], *rows, [], ["Figures are provisional"]],
        pick(",", ";", "\t"),
        pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251" if russian else "cp1252"),
        pick("\n", "\r\n", "\r"),
    )
    # With no grouping, 7536,125 proves its mark, as 7.536.000 does.
    assert (read_ages if by_age else read_series)(path).to_dict() == truth.to_dict()


def test_rows_under_a_misspelt_name_do_not_vanish_unnoticed(save):
    path = save("Country|Year|Population / Senegal|1990|5 / Senegl|1991|6 / Mali|1990|7")
    with pytest.warns(DataWarning, match="similar name: 'Senegl'"):
        assert read_series(path, "SEN").population.to_dict() == {1990: 5}
