"""Publishers' own forms, with invented numbers, and whether the reader's advice is safe."""

import ast
import re

import pytest

from popteach import DataWarning, InputError
from popteach.datasets import read_ages, read_rates, read_series

pytestmark = pytest.mark.filterwarnings("ignore::popteach.DataWarning")


@pytest.fixture
def saved(tmp_path):
    def save(text):
        path = tmp_path / "download.txt"
        path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return path

    return save


def following_the_advice(path, *place, **given):
    """Read, adding whichever `where=` or `columns=` each error gives."""
    for _ in range(4):
        try:
            return read_series(path, *place, **given)
        except InputError as error:
            assert "keep=" not in str(error)
            name, value = re.findall(r"(where|columns)=(\{.*?\})", str(error))[-1]
            given[name] = ast.literal_eval(value)
    pytest.fail("The advice led nowhere.")


FORMS = {
    "Eurostat's packed keys": (
        "freq,indic_de,geo\\TIME_PERIOD\t2020 \t2021  / A,JAN,DK\t58 \t59  / A,JAN,FI\t71 \t72 p"
        " / A,DEATH,FI\t1\t2",
        "Finland",
    ),
    "the US Census Bureau's two lines": (
        'Resident population / Geographic Area,"April 1, 2020 Base",Estimate (as of July 1), / '
        ",,2020,2021 / United States,330,331,332 / .Texas,70,71,72",
        "Texas",
    ),
    "the US Census Bureau's CSV": (
        "SUMLEV,REGION,STATE,NAME,POPESTIMATE2020,POPESTIMATE2021,BIRTHS2021 / 010,0,00,United "
        "States,330,331,4 / 040,3,48,Texas,71,72,1",
        "Texas",
    ),
    "the US Census Bureau's counties": (
        "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,POPESTIMATE2020,POPESTIMATE2021 / 040,48,000,Texas,"
        "Texas,330,331 / 050,48,001,Texas,Lee County,71,72 / 050,12,001,Florida,Lee County,8,9",
        "Lee County, Texas",
    ),
    "the US Census Bureau's ages": (
        "SEX,AGE,POPESTIMATE2020,POPESTIMATE2021 / 0,0,31,32 / 0,1,40,40 / 0,999,71,72 / "
        "1,0,15,16 / 1,1,20,20 / 1,999,35,36",
        "United States",
    ),
    "the World Bank's age groups": (
        'Country Name,Series Name,2020,2021 / Peru,"Population ages 0-14, total",31,32 / '
        'Peru,"Population ages 15 and above, total",40,40 / Peru,Population ages 0-14 (%),44,45',
        "Peru",
    ),
    "Statistics Canada's quarters": (
        "REF_DATE,GEO,Gender,VALUE / 2020-01,Yukon,Total - gender,71 / 2020-07,Yukon,Total - "
        "gender,80 / 2021-01,Yukon,Total - gender,72",
        "Yukon",
    ),
    "Median on recent years": (
        "Time,Variant,Population / 2020,Median,71 / 2021,Median,72 / 2025,Median,9",
        None,
    ),
    "a series code in a heading": (
        'Country Name,Time,Time Code,"Population, total [SP.POP.TOTL]" / Chad,2020,YR2020,9 / '
        "Peru,2020,YR2020,71 / Peru,2021,YR2021,72",
        "Peru",
    ),
    "Statistics Canada's rows of labels": (
        "Population estimates 1 2 / Geography,Quebec 3,,Yukon, / Gender,Total - gender,,, / "
        "Age group 4,2020,2021,2020,2021 / ,Persons,,, / All ages,900,910,71,72",
        "Yukon",
    ),
    "Rosstat's sub-rows": (
        "Годы;Население / 2020; / в прежних границах;99 / в современных границах;71 / 20212);72",
        None,
    ),
    "a change of border": (
        "Peru, Population size (abridged)  Last modified: 1 May 2025 /  / Year Age Total / "
        "2020- 0+ 60.00 / 2020+ 0+ 71.00 / 2021 0+ 72.00",
        "Peru",
    ),
    "a star before a year": ("Year,Population / 2020,71 / *2021,72 / * provisional", None),
    "a mean population": ("Year,Average population / 2020,71 / 2021,72", None),
    "letters for thousands": ("country,2020,2021 / Peru,0.071k,0.072k / Chad,1.5M,1.6M", "Peru"),
    "Medium on past years": (
        "Year,Variant,Population / 1990,Medium,5 / 2020,Medium,71 / 2021,Medium,72 / 2060,Medium,9",
        None,
    ),
    "months": (
        "date,Population / 2020-01-01,71 / 2020-02-01,80 / 2021-01-01,72 / 2021-02-01,81",
        None,
    ),
    "a total among its parts": (
        "Year,Setting,Population / 2020,Urban,30 / 2020,Total,71 / 2021,Urban,31 / 2021,Total,72",
        None,
    ),
    "a series named after its numbers": (
        "Year,Population,Basis / 2020,71,Register / 2020,90,Survey / 2021,72,Register",
        None,
    ),
    "places under a strange heading": (
        "Canton,Year,Population / Zug,2020,5 / Uri,2020,71 / Uri,2021,72 / Zug,2021,6",
        "Uri",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_its_value_or_advice_that_leads_to_it(saved, form):
    text, place = FORMS[form]
    people = following_the_advice(saved(text), place).population
    assert people.loc[2020:].to_dict() == {2020: 71, 2021: 72}


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Year,Population,Households / 2020,71,30", "Left out columns.*'Households'"),
        ("Year,Population,Basis / 2020,71,Survey", "Left out columns of text: 'Basis'"),
        ("Year,Population ages 0-14 / 2020,71", "age groups that stop at 14"),
        ("Year,Population / 2020,71 / 2199,72", "in the future.*2199"),
        ("Year,Population / 2020,71.25 / 2021,72.5", "not whole numbers.*unit=1000"),
        ("Year,Sex,Value / 2020,Both sexes,71", "does not say what it counts.*'deaths': 'Value'"),
        ("Year,Population / 2020,71 / Source: census,72", "note that has numbers"),
    ],
)
def test_nothing_is_assumed_or_left_out_in_silence(saved, text, warning):
    with pytest.warns(DataWarning, match=warning):
        read_series(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        "Peru, Death rates (period 1x1)  Last modified: 1 May 2025 / Year Age Total / 2020 0 0.01",
        "Year,Age,mx,qx / 2020,0,0.01,0.01 / 2020,1,0.2,1",
        "Year,Age,Male,Female / 2020,0,0.01,0.02 / 2020,1,0.003,0.002",
        "Indicator,Time,Age,Value / Fertility rates by age of mother (5-year),2020,15-19,80",
    ],
)
def test_rates_are_never_read_as_people(saved, text):
    with pytest.raises(InputError, match="read_rates"):
        read_ages(saved(text), year=2020)


@pytest.mark.parametrize(
    "text",
    [
        "Population of Chad / Year,Population / 2020,71",
        "Chad, Population size  Last modified: 1 May 2025 / Year Age Total / 2020 0+ 71.00",
    ],
)
def test_one_places_numbers_are_not_given_to_another(saved, text):
    with pytest.raises(InputError, match="Chad"):
        read_series(saved(text), "Peru")


def test_the_uns_places_are_named_in_words_and_a_region_reads_without_a_false_warning(saved):
    path = saved(
        "LocID,ISO3_code,Location,Time,TPopulation1July / 903,,Africa,2023,9 / 935,,Asia,2023,8 / "
        "404,KEN,Kenya,2023,5"
    )
    with pytest.raises(InputError, match="'Africa', 'Asia', 'Kenya'"):
        read_series(path)
    table = read_series(path, "Africa")
    assert table.population[2023] == 9000 and "similar" not in table.attrs["note"]


@pytest.mark.parametrize(
    "text",
    [
        "Peru, Deaths (Lexis triangle) Last modified: 2025 / Year Age Cohort Total / 2020 0 2019 5",
        "Peru, Death rates (cohort 1x1) Last modified: 2025 / Year Age Total / 1920 0 0.05",
        "Peru, Cohort fertility rates / Last modified: 1/4/2025 / Cohort Age ASFR / 1970 20 0.05",
        "Peru, Life expectancy at birth Last modified: 2025 / Year Female Male / 2020 80.1 75.2",
    ],
)
def test_the_human_databases_other_tables_are_refused(saved, text):
    with pytest.raises(InputError, match="Download the period table"):
        read_series(saved(text))


def test_too_many_columns_are_refused_with_the_limit(saved):
    with pytest.raises(InputError, match="200,000 columns, and the limit is 5,000"):
        read_series(saved(",".join(["1"] * 200_000)))


def test_keep_says_when_it_has_chosen_between_series(saved):
    path = saved("Year,Setting,Population / 2020,Urban,30 / 2020,Total,71")
    with pytest.warns(DataWarning, match="different series.*'Setting': 'Total'"):
        read_series(path, keep="first")


RATE_FORMS = {
    "the Mortality Database, saved again in columns": (
        '"Peru, Death rates (period 1x1), ",Last modified: 1 May 2025, / ,, / Year,Age,Total / '
        "2020,0,0.03 / 2020,1+,0.02"
    ),
    "the same, with each line in one cell": (
        '"Peru, Death rates (period 1x1), ",Last modified: 1 May 2025 / , /  Year  Age  Total, / '
        " 2020  0  0.03, /  2020  1+  0.02,"
    ),
    "the UN's portal": (
        'IndicatorName,Location,Time,Age,Value / "Age specific mortality rate m(x,n) - abridged",'
        'Peru,2020,0,0.03 / "Age specific mortality rate m(x,n) - abridged",Peru,2020,1+,0.02'
    ),
    "the UN's life tables": (
        "LocID,Location,Time,Sex,AgeGrp,mx,qx,lx / 604,Peru,2020,Total,0,0.03,0.029,100000 / "
        "604,Peru,2020,Total,1+,0.02,1,97100"
    ),
}


@pytest.mark.parametrize("form", RATE_FORMS)
def test_each_form_of_rates_gives_its_own_place_its_values(saved, form):
    path = saved(RATE_FORMS[form])
    assert read_rates(path, "Peru").total[2020].to_dict() == {0: 0.03, 1: 0.02}
    with pytest.raises(InputError, match="no place 'Chad'"):
        read_rates(path, "Chad")


def test_rates_cannot_be_named_as_people(saved):
    with pytest.raises(InputError, match=r"'male_deaths'.*got 'population'"):
        read_rates(saved("Age,N / 0,0.1 / 1,0.1"), columns={"population": "N"})


@pytest.mark.parametrize("series", ["", "Total Population, ", "Civilian population, "])
def test_a_series_name_does_not_turn_deaths_into_people(saved, series):
    text = (
        f"France, {series}Deaths (period 1x1), Last modified: 2025 / Year Age Total / 2020 0+ 7.00"
    )
    table = read_series(saved(text), "France")
    assert table.to_dict() == {"deaths": {2020: 7}}
    assert ("civilian" in table.attrs["note"]) == series.startswith("Civilian")
