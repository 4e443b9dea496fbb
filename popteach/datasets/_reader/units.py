"""Counts whose unit is in doubt, which only the user can settle."""

import functools
import re
from collections import defaultdict

from popteach.datasets._reader import words
from popteach.datasets._reader.columns import Layout
from popteach.datasets._reader.facts import Fact
from popteach.datasets._reader.options import Options
from popteach.datasets._reader.report import Report
from popteach.errors import InputError

MOST_PEOPLE = 5e10
# Words that may be units, and what they may mean. "Mil" is a thousand in Spanish and Portuguese.
_DOUBTFUL = {
    r"(?:thousands?|mil|miles) (?:of |de )?mil[lh]\w+": (10**9,),
    r"hundreds? (?:of )?millions?": (10**8,),
    r"tens? (?:of )?millions?|crores?": (10**7,),
    r"hundreds? (?:of )?thousands?": (10**5,),
    r"tens? (?:of )?thousands?": (10**4,),
    r"bil|bln|mrd|mld|mil+i?ard\w*": (10**9,),
    r"m|mm|mill|milj\w*|mil+ion[iy]|milyon": (10**6,),
    r"mils?": (1000, 10**6),
    r"k|thous?|thsd|tys|tis": (1000,),
    r"hundreds?": (100,),
}
_PEOPLE = r"(?: (?:of |de )?(?:people|person\w*|pessoas|(?:in)?hab\w*))?"


def question_words(
    facts: list[Fact], shared: list[str], layout: Layout, options: Options, report: Report
) -> None:
    """Refuse counts if a word in their heading, their row or the `shared` texts may be a unit."""
    labels = [i for name in ("indicator", "scale") for i in layout.labels.get(name, ())]
    in_shared = next(filter(None, (_doubtful_in(text, is_prose=True) for text in shared)), None)
    largest: dict[int, float] = defaultdict(float)  # In each column, as written.
    for fact in facts:
        largest[fact.column] = max(largest[fact.column], abs(fact.value) / (fact.tags.unit or 1))
    for fact in facts:
        quantity, unit = str(fact.tags.quantity), fact.tags.unit or 1
        if options.unit_of(quantity):
            continue
        own = [fact.heading, *(fact.line.cells[i] for i in labels)]
        word, sizes = next(filter(None, map(_doubtful_in, own)), in_shared) or ("", ())
        if not word and not fact.unit_stated and _has_unknown_brackets(fact.heading):
            report.add("Took for persons, unless unit= says otherwise", repr(fact.heading))
        if not word or unit in sizes or (word == "m" and fact.tags.sex == "male"):
            continue
        if 0 < largest[fact.column] * min(sizes) <= MOST_PEOPLE:
            raise InputError(
                f"{word!r} may be the unit of the {quantity} in {fact.address}, but it is not one "
                "that we can be sure of. Give the persons per unit, as in unit=1000, or unit=1.",
                choices=[_choice(quantity, size, facts, options) for size in sizes],
            )


@functools.lru_cache(maxsize=4096)
def _doubtful_in(text: str, is_prose: bool = False) -> tuple[str, tuple[int, ...]] | None:
    """A possible unit at the end of a phrase. In prose it must also begin one, or follow "in"."""
    start = r"(?:^|\b(?:in|en|em) )(?=\w{3})" if is_prose else r"\b"
    phrases = [words.tidy(phrase) for phrase in re.split(r"[()\[\],;:]", text)]
    phrases = [phrase for phrase in phrases if not re.search(r"\b(nearest|rounded)\b", phrase)]
    for pattern, sizes in _DOUBTFUL.items():
        for phrase in phrases:
            if match := re.search(rf"{start}({pattern}){_PEOPLE}$", phrase):
                return match[1], sizes
    return None


def _has_unknown_brackets(heading: str) -> bool:
    return bool(re.search(r"\(\D+\)", heading)) and not words.tags_of(heading)


def _choice(quantity: str, size: int, facts: list[Fact], options: Options) -> dict[str, object]:
    if all(fact.tags.quantity == quantity for fact in facts):
        return {"unit": size}
    given = options.unit if isinstance(options.unit, dict) else {}
    return {"unit": given | {quantity: size}}
