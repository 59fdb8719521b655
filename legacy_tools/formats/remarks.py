"""Tell a unit from prose, in the text after a number and in annotations and titles.

`300 m`, `300 [m]` and `300 metres of altitude` state a unit, and `300 m = mass` does not.
What decides is the grammar around the word: a unit stands alone between marks, or is spelled as
no ordinary word or initial is. Where the grammar leaves both readings open, the caller is told.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .units import TIME, Dimension, Unit

_LONGEST_UNIT = 50
_WORD = r"[^\W_]+|[°˚]"
_ALSO_WORDS = (
    r"[^\W\d_]|au|ms|mi|mt|nt|min|revs?|north|south|east|west"
    r"|second|minute|hour|day|week|year|foot|yard|knot|pound|slug|kip|newton|degree|(?-i:Miles)"
)
"""Spellings that are also initials, symbols or ordinary words, as in `rev B` and `south pad`."""

_PROSE = (
    r"(?i:(rev|day|week|year)\.?)\s+([0-9]+|(?![NSW])[A-Z])\b",  # a label: rev B, day 2
    r"[^\W\d_]/[^\W\d_s]\b|w/",  # s/c, N/A, w/ margin
    r"(?![NSEW])[A-Z]\.\s+[A-Z][a-z]",  # an initial: M. Smith
)


class Opening(NamedTuple):
    """The words with which a remark opens.

    They are `alone` where the line or the clause ends after them. Unless `certain`, they may be
    the start of a sentence.
    """

    words: str
    rest: str
    alone: bool
    certain: bool


def opening(remark: str, is_wanted: Callable[[str], object], labels: str = "") -> Opening | None:
    """The longest run of wanted words at the start of a remark, unless it is plainly prose.

    `labels` is a pattern for the names of the quantity. One of them may follow a unit, as in
    `300 m altitude`.
    """
    lead = re.match(r"([\s,;:/!#%]*)([(\[{<]\s*)?(in\s+)?", remark, re.IGNORECASE)
    assert lead  # every part is optional
    text = remark[lead.end() :]
    words = _longest_start(text, is_wanted)
    if not words:
        return None
    rest = text[len(words) :]
    restated = re.match(r"\s*(?:=|or\b)\s*[-+]?[0-9.][-+0-9.dDeE]*\s*(.*)", rest)  # 300 m = 0.3 km
    if _continues_as_prose(words, rest) and not (
        restated and _longest_start(restated[1], is_wanted)
    ):
        return None
    in_comment = bool(lead[1].strip() or lead[2])
    alone = _stands_alone(words, rest)
    return Opening(words, rest, alone, alone or (not in_comment and _leads_on(words, rest, labels)))


def _longest_start(text: str, is_wanted: Callable[[str], object]) -> str:
    """The most words at the start of `text`, within one clause, that are wanted together."""
    clause = re.match(r"(?:(?!\s-\s)[^,;:!#%(\[{=])*", text[:_LONGEST_UNIT])
    if not clause or not re.match(_WORD, text):
        return ""
    ends = [word.end() for word in re.finditer(_WORD, clause[0])]
    return next((text[:end] for end in reversed(ends) if is_wanted(text[:end])), "")


def _continues_as_prose(words: str, rest: str) -> bool:
    """Whether the words are a subject, one of two choices, or part of a longer word or unit."""
    if re.match(r"\s*=|\s+(means|stands|denotes|or)\b", rest, re.IGNORECASE):
        return True
    per_time = re.match(r"\s*(?:/|per\b)\s*([a-z]+)", rest, re.IGNORECASE)
    if per_time and TIME.unit(per_time[1]):
        return True
    if any(re.match(form, words + rest) for form in _PROSE) and "/" not in words:
        return True
    return _is_also_a_word(words) and re.match(r"[-'\u2019&.]\w", rest) is not None


def _is_also_a_word(words: str) -> bool:
    return re.fullmatch(_ALSO_WORDS, words, re.IGNORECASE) is not None


def _stands_alone(words: str, rest: str) -> bool:
    """Whether the line or the clause ends after the words. The point of an initial ends none."""
    if re.match(r"\.?\s*($|[,;:!#%(\[{)\]}>]|/(\s|$))|\.?\s+(/|-+\s)", rest):
        return True
    return rest.startswith(". ") and not (words.istitle() or _is_also_a_word(words))


def _leads_on(words: str, rest: str, labels: str) -> bool:
    """Whether words that have more text after them are still surely a unit or a hemisphere."""
    if words in "°˚":
        return True
    if not rest[0].isspace():
        return False
    following = rest.strip()
    if labels and re.match(f"(?:{labels})", following.lower()) and words.lower() != "min":
        return True
    if re.match(
        r"(in (the|an?|my|our)|originally|formerly|previously|is|are|was|were)\b", following
    ):
        return False  # a sentence about the unit, or the unit of the value's source
    if len(words) == 1:
        return (
            re.match(r"(above|below|of|over|after|before|from|at|A?[MA]SL|AGL)\b", following)
            is not None
        )
    return not (_begins_a_name(words, rest) or _is_also_a_word(words))


def _begins_a_name(words: str, rest: str) -> bool:
    """Whether the words and the next are capitalised, as in `Ft Worth` and `M. Smith`."""
    no_hemisphere = r"(?!([NSEW]|North|South|East|West)\b)"
    return words.istitle() and re.match(rf"\.?\s+{no_hemisphere}[A-Z]", rest) is not None


def units_named(text: str, dimension: Dimension) -> list[Unit]:
    """The units of a dimension that an annotation or a title states, in their order.

    A unit after a number belongs to that number, as in `errors of 100 m`, and is left out.
    """
    return [unit for words in _phrases(text, dimension) if (unit := dimension.unit(words))]


def _phrases(text: str, dimension: Dimension) -> Iterator[str]:
    text, end = text[:1000], 0
    for word in re.finditer(_WORD, text):
        if word.start() < end or not dimension.may_begin_with(word[0]):
            continue
        before, onward = text[: word.start()], text[word.start() :]
        words = _longest_start(onward, dimension.unit)
        end = word.start() + len(words)
        if words and _is_stated(before[-20:], words, onward[len(words) :]):
            yield words


def _is_stated(before: str, words: str, rest: str) -> bool:
    """Whether a unit's spelling, with this text around it, is the unit of the quantity."""
    if re.search(r"((?<![\w^*])[\d.]+[\s-]*|[/^'\u2019]|\bper\s+)$", before):
        return False
    if re.search(r"\b(not|from|was|were|originally|formerly)\s+(in\s+)?$", before, re.IGNORECASE):
        return False
    one_of_two = re.match(r"\s+or\b", rest) is not None
    if _begins_a_name(words, rest) or (not one_of_two and _continues_as_prose(words, rest)):
        return False
    introduced = re.search(r"([(\[{<,;:=_]|\b(in|or|units?))\s*$", before, re.IGNORECASE)
    if _is_also_a_word(words):
        ends_the_label = words == "m" and bool(before.strip()) and not rest.strip()
        is_set_off = one_of_two or _stands_alone(words, rest) or rest.startswith(" above ")
        return ends_the_label or (bool(introduced) and is_set_off)
    return bool(introduced) or one_of_two or _stands_alone(words, rest)
