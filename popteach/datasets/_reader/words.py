"""What a heading means, in English or Russian.

A heading counts only if all its words are known, so that "Population density" and "Infant deaths"
are never taken for the population and the deaths.
"""

import functools
import re
from dataclasses import dataclass, fields

from popteach.datasets._places import lookup
from popteach.datasets._reader.cells import Age, age_in, is_total, month_in, year_in


@dataclass(frozen=True)
class Tags:
    """What a heading, a row or a title says about a number."""

    quantity: str | None = None
    sex: str | None = None
    year: int | None = None
    age: Age | None = None
    unit: float | None = None
    projected: bool | None = None
    date: str | None = None
    place: str | None = None
    month: int | None = None
    is_part: bool | None = None  # Of a year, as a quarter's births are.

    @functools.lru_cache(maxsize=4096)  # noqa: B019 (Tags are small, and few of them differ.)
    def over(self, other: "Tags") -> "Tags":
        """These tags, with their blanks filled from `other`."""
        pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return Tags(*(theirs if ours is None else ours for ours, theirs in pairs))


VALUE_NAMES = {
    **{name: Tags(name) for name in ("population", "births", "deaths", "net_migration")},
    **{sex: Tags("population", sex) for sex in ("male", "female")},
    **{f"{sex}_deaths": Tags("deaths", sex) for sex in ("male", "female")},
}
RATE_NAMES = {
    name: tags for name, tags in VALUE_NAMES.items() if name.endswith(("births", "deaths"))
}
DIMENSIONS = {
    "year": r"years?|yr|observation date|ref date|time( period)?|period|date|годы?|дата|период",
    "age": r"ages?( ?(group|grp|class|range|band)s?)?|возраст|возрастн\w+ групп\w",
    "month": r"month|месяц",
    "quarter": r"quarter|квартал",
    "sex": r"sex|gender|пол",
    "place": r"(country|area|location|place|entity|region|territory|geo|ref area)( name| code)?"
    r"|country territory|geographic area|(region subregion )?country or area"
    r"|code|iso ?[23]?( alpha)?( code)?"
    r"|страна|регион|территория",
    "indicator": r"(indicator|series|variable|measure)( name)?|indic de|dataflow|показатель",
    "variant": r"variant|scenario|вариант",
    "scale": r"scale|scalar factor|unit mult(iplier)?|multiplier",
    "unit": r"units?( of measure)?|единица измерения|ед изм",
}
_QUANTITIES = {
    "net_emigration": r"net emigration",
    "net_migration": r"net (?:number of )?(?:im)?migra(?:tions?|nts)|cnmigrat"
    r"|миграционный прирост|сальдо миграции|чистая миграция",
    "births": r"(?:live )?births?|lbirth|родивши\w+(?: живыми)?|родилось|рождени\w+",
    "deaths": r"deaths?|умерши\w+|умерло|смерт(?:и|ей)",
    "population": r"(?:t )?population|pop|inhabitants|населени\w|численность"
    r"|estat demo pjan(?:group)?(?: \d)*",
}
_SEXES = {
    "female": r"females?|women|f|женщины?|женский|жен|ж|mujeres|mulheres|femmes|weiblich|frauen",
    "male": r"males?|men|m|мужчины?|мужской|муж|м|hombres|homens|hommes|männlich|männer",
    "both": r"both(?: sexes)?(?: combined)?|оба пола",
}
_UNITS = {
    10**9: r"billions?|bn|млрд|миллиард\w*",
    10**6: r"millions?|mln|mn|mio|млн|миллион\w*|millones|millionen|milhões",
    10**5: r"lakhs?",
    10**4: r"万人?",
    1000: r"thousands?|ths|тыс|тысяч\w*|milliers|miles de|en miles|milhares|tsd|tausend|migliaia"
    r"|(?:x )?(?:1 ?)?000(?: s)?",
    1: r"persons?|people|nr|чел|человек",
}
_SCALE = re.compile(
    r"(?i)(?:[(\[×]|\bunits?\W+|\bin |\bx ?)(10*(?:[ ,.]000)*|ten) ?(thousand|million)?s?"
    r" ?(?:persons?|people)?(?:[)\]]|\W*$)"
)
_OTHER = re.compile(
    r"(?i)%|\$|€|\b(rates?|ratio|per|percent\w*|share|density|growth|change|increase|expectancy"
    r"|tfr|median|index|rank|code|id|gdp|income|km|urban|rural|infant|households?|коэффициент\w*)\b"
)
# "Per thousand", "to the nearest 1,000", "passes 8 billion" and "7 536 000" state no unit.
_NOT_A_UNIT = (
    r"\b(?:per|на|nearest|rounded to|до) (?:[\d\s,.]+|one )?\w*"
    r"|\w+ (?:of )?(?:\w+ )?(?:dollars|euros?|usd|руб\w*)|(?:[$€£]|usd|eur) (?:in )?\w+"
    r"|(?<!\d)\d{1,3} (?:thousand|million|billion|тыс|млн|млрд)\b"
    r"|\b(?!1[\s,.]000(?![\s,.]\d))\d{1,3}(?:[\s,.]\d{3})+\b"
)
_PROJECTED = {
    True: r"project\w+|forecast|(?:medium|low|high)(?: variant)?|прогноз",
    False: r"estimate[sd]?|historical(?: estimates)?|observed|оценка",
}
_DATES = {
    "1 January": r"(?:1 )?jan(?:uary)?(?: 1)?|1 января|начало года",
    "1 July": r"(?:1 )?july?(?: 1)?|mid ?year|1 июля|середину года|среднегодовая",
}
_FILLERS = (
    r"total|all|ages|number|no|count|size|obs|value|of|in|on|at|as|the|a|per year|annual|resident"
    r"|data|year end|variant|children|years|sex|age|by|and|average|mean"
    r"|всего|итого|все|число|общая|постоянного|значение|в|на|за|год"
)


_SERIES_CODE = r"\s*\[[A-Z]{2}\.[A-Z\d.]+\]$"
_RATES = {
    "deaths": r"(?:central )?(?:death|mortality) rates?|life tables?|n? ?mx|m x(?: n)?|asdr|asmr"
    r"|коэффициент\w* смертности",
    "births": r"(?:fertility|birth) rates?|asfr|коэффициент\w* рождаемости",
}
_BY_AGE = r"\b(?:by )?(?:[15]|single|five) year(?: age groups?| of age)?\b|\babridged\b"
_AGES = re.compile(
    r"(?i)(?:\b(?:ages?|aged):? |; +)(\d+ ?(?:[-–]|to) ?\d+|\d+ ?(?:\+|and (?:above|over))|\d\d?\b)"
    r"|\b((?:under(?: the age of)?|older than) \d+)"
)
_PER = r"\b(?:per|на) (10{0,2}(?: ?000)+|thousand|million)\b(?: women| people| population| женщин)?"
_IN_WORDS = {"thousand": 10**3, "million": 10**6}


def tidy(text: object) -> str:
    """Lower-case words and numbers, with "TPopulation1July" as "t population 1 july"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", str(text))
    return " ".join(re.findall(r"[^\W\d_]+|\d+|%", spaced.casefold().replace("ё", "е")))


def _take(patterns: dict, text: str) -> tuple[list, str]:
    """The keys whose patterns occur in the text, and what is left of it."""
    found = []
    for key, pattern in patterns.items():
        text, count = re.subn(rf"\b(?:{pattern})\b", "", text)
        found += [key] * bool(count)
    return found, " ".join(text.split())


def dimension_of(heading: str) -> str | None:
    words = tidy(re.sub(r"\((?!.*km).*\)|, (лет|years)$", "", heading))
    for name, pattern in DIMENSIONS.items():
        if re.fullmatch(pattern.replace(" ", " ?"), words):
            return name
    return None


@functools.lru_cache(maxsize=4096)
def tags_of(heading: str) -> Tags | None:
    """What a column of numbers holds, or None unless the whole heading is understood."""
    scale, heading = _scale_in(heading)
    ages = _AGES.search(heading)
    rest = tidy(_AGES.sub("", re.sub(_SERIES_CODE, "", heading), count=1))
    rest = re.sub(_BY_AGE, "", re.sub(r"\b(\d{4}) yr \d{4}\b", r"\1", rest))
    rest = rest.replace("tpopulation", "population").replace("netmigr", "net migr")
    rest = re.sub(r"^pop(?=male|female|total)", "pop ", rest)
    # "(m)" may be millions or males, and must not be guessed.
    if not (rest or scale or ages) or (re.search(r"\bm\b", rest) and rest != "m"):
        return None
    found = []
    for patterns in (_QUANTITIES, _SEXES, _UNITS, _PROJECTED, _DATES):
        keys, rest = _take(patterns, rest)
        if len(keys) > 1 and keys[1:] != [1]:
            return None
        found.append(keys[0] if keys else None)
    quantity, sex, unit, projected, date = found
    year = re.search(r"\b(1[5-9]|2[0-2])\d\d\b( г\b)?", rest)
    _, rest = _take({0: _FILLERS}, rest.replace(year[0], "") if year else rest)
    place = lookup(heading) or (lookup(rest) if len(rest) > 3 else None)
    if rest and (place is None or len(rest) < 3 or not rest[0].isalpha()):
        return None
    name = place.name if place and rest else None
    age, unit = age_in(ages[1] or ages[2]) if ages else None, scale or unit
    return Tags(quantity, sex, int(year[0][:4]) if year else None, age, unit, projected, date, name)


def _scale_in(text: str) -> tuple[int | None, str]:
    """A unit such as "(10,000 persons)", and the rest of the text."""
    if match := _SCALE.search(text):
        number = int(re.sub(r"\D", "", match[1]) or 10)
        scale = number * _IN_WORDS.get((match[2] or "").lower(), 1)
        if scale >= 100:
            return scale, text.replace(match[0], " ")
    return None, text


def date_tags(text: str) -> Tags:
    """A year, a date, or a month or quarter of a year."""
    if (year := year_in(text)) is None:
        return Tags()
    has_no_day = len(re.findall(r"\d+", text)) < 3 and month_in(text) is not None
    return Tags(year=year, month=month_in(text), is_part=has_no_day or None)


def part_tags(month: int | None) -> Tags:
    return Tags(month=month, is_part=True) if month else Tags()


def is_other(text: str) -> bool:
    """Whether the words name something that is not a whole count of people."""
    return bool(_OTHER.search(re.sub(r"(?i)per year", "", text.replace("_", " "))))


def is_scale(text: str) -> bool:
    tags = tags_of(text) or Tags()
    return not text.isdigit() and (tags.unit or 1) > 1 and tags == Tags(unit=tags.unit)


def is_sum(text: str) -> bool:
    return is_total(text) or bool(re.match(r"(?i)\W*(grand )?(total|tot|all|всего|итого)\b", text))


def is_summary(text: str) -> bool:
    return is_sum(text) or is_other(text) or bool(re.search(r"(?i)\b(average|mean)\b", text))


def names_only_rates(texts: list[str]) -> bool:
    is_counted = any((tags_of(text) or Tags()).quantity for text in texts)
    return bool(rate_in(" ".join(texts)).quantity) and not is_counted


def rate_in(text: str) -> Tags:
    """The kind of rate that a heading or title names, and its unit, where it gives them."""
    kinds, per = _take(_RATES, tidy(text))[0], re.search(_PER, tidy(text))
    unit = 1 / (_IN_WORDS.get(per[1]) or int(per[1].replace(" ", ""))) if per else None
    return Tags(kinds[0] if len(kinds) == 1 else None, unit=unit)


def rate_tags_of(heading: str) -> Tags | None:
    """As `tags_of`, for rates: a death rate's quantity is "deaths", and counts are not wanted."""
    needless = rf"{_PER}|{_BY_AGE}|\b(?:age specific|by age of mother|complete|between ages x.*)\b"
    rest = re.sub(needless, "", _take(_RATES, tidy(heading))[1]).strip()
    rest = re.sub(r"\brates?\b", "value", rest)  # Of a kind that the title or `kind` must give.
    rate = rate_in(heading)
    others = tags_of(rest) if rest else Tags() if rate.quantity else None
    return rate.over(others) if others and not others.quantity else None


def sex_in(text: str) -> str | None:
    plain = re.sub(r"\b(sex|gender)\b", "", tidy(text)).strip()
    if plain in ("t", "total", "all", "persons", "всего"):
        return "both"
    keys, rest = _take(_SEXES, plain)
    if {"male", "female"} <= set(keys) and set(rest.split()) <= {"total", "and"}:
        return "both"
    return keys[0] if len(keys) == 1 and not rest else None


def units_in(text: str) -> set[int]:
    """The units that a title or note states."""
    scale, text = _scale_in(text)
    plain = re.sub(_NOT_A_UNIT, "", text.casefold())
    found = {unit for unit in _take(_UNITS, tidy(plain))[0] if unit > 1} | (
        {scale} if scale else set()
    )
    scaled = "|".join(pattern for unit, pattern in _UNITS.items() if unit > 1)
    rest = re.sub(rf"\b(?:{scaled})( of)? \w+", "", tidy(plain))
    return found | ({1} if re.search(r"\b(in persons|чел|человек)\b", rest) else set())


def tags_in_title(text: str) -> Tags:
    """The one quantity, sex, year and reference date that free text mentions, where it has one."""
    words = tidy(text)
    quantities, sexes, dates = (_take(p, words)[0] for p in (_QUANTITIES, _SEXES, _DATES))
    years = set(re.findall(r"\b(?:1[5-9]|2[0-2])\d\d\b", words))
    if re.search(r"%|\b(rates?|per|percent|growth|density|expectancy|коэффициент\w*)\b", words):
        quantities = []
    quantity, sex, year, date = (
        next(iter(found)) if len(found) == 1 else None
        for found in (quantities, sexes, years, dates)
    )
    return Tags(quantity, sex, int(year) if year else None, date=date)


def age_heading(heading: str) -> Age | None:
    """An age group in a heading, with or without "Population" or "Age" before it."""
    return age_in(re.sub(r"(?i)^\s*(population|pop)[ _,-]*", "", heading))
