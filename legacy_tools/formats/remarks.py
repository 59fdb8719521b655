"""Tell a unit, a hemisphere or a zone from the prose that may follow a number.

The word counts if it stands alone, as in `300 m` and `300 [m]`, or follows the number and can be
nothing else, as in `300 km orbit`. Otherwise, as in `300 m pad`, the caller is told of the doubt.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from .units import Dimension, Unit

_LONGEST_UNIT = 50
_WORD = r"[^\W_]+|[°˚]"
_ALONE = r"\.?\s*($|[,;:!#%(\[{)\]}>]|/(\s|$))|\.?\s+(/|-+\s)"
_ALSO_WORDS = (
    r"(?i:\w|au|ms|mi|mt|nt|min|revs?|north|south|east|west|second|minute|hour|day|week|year|foot"
    r"|yard|knot|pound|slug|kip|newton|degree|(?-i:Miles))"
)
_A_NAME = r"[A-Z][a-z]+\.? [A-Z][a-z]"
_FROM_A_DATUM = r"(above|below|of|over|after|before|from|at|a?[ma]sl|agl)\b"
_OF_THE_SOURCE = r"\s+(in (the|an?|my|our)|originally|formerly|converted|is|are|was|were)\b"
_NO_UNIT = r"\w+[-/'\u2019&]\w|w/|\w ?= ?(0$|[a-z])|(rev|day) [\dA-DF-M]+\b|[A-DF-M]\. [A-Z]"
"""`S-IVB`, `N/A`, `w/ margin`, `t = 0`, `rev B` and `M. Smith` begin with none."""


class Opening(NamedTuple):
    """The words with which a remark opens. Unless `certain`, they may begin a sentence."""

    words: str
    rest: str
    alone: bool
    certain: bool


def opening(remark: str, is_wanted: Callable[[str], object], followers: str = "") -> Opening | None:
    """The longest run of wanted words at the start of a remark, if there is one.

    `followers` is a pattern for the words that may run on from them, as in `300 m altitude`.
    """
    lead = re.match(r"([\s,;:/!#%]*)([(\[{<]\s*)?(in\s+)?", remark, re.IGNORECASE)
    assert lead  # every part is optional
    text = remark[lead.end() :]
    clause = re.split(r"[,;:!#%(\[{=]|\s-\s", text[:_LONGEST_UNIT])[0]
    ends = [word.end() for word in re.finditer(_WORD, clause)] if re.match(_WORD, text) else []
    words = next((text[:end] for end in reversed(ends) if is_wanted(text[:end])), "")
    rest = text[len(words) :]
    if not words or (words.isalpha() and re.match(_NO_UNIT, text)):
        return None
    is_plain = not re.fullmatch(_ALSO_WORDS, words) and not re.match(_A_NAME, words + rest)
    if re.match(_ALONE, rest) or (is_plain and rest.startswith(". ")):
        return Opening(words, rest, alone=True, certain=True)
    runs_on = "|".join(filter(None, (followers, _FROM_A_DATUM if len(words) == 1 else "")))
    follows = runs_on and re.match(rf"\s+({runs_on})", rest.lower()) and words.lower() != "min"
    is_sure = follows or (is_plain and not re.match(_OF_THE_SOURCE, rest))
    is_in_comment = lead[1].strip() or lead[2]
    return Opening(words, rest, alone=False, certain=bool(is_sure and not is_in_comment))


def units_named(text: str, dimension: Dimension) -> list[Unit]:
    """The units that an annotation names: after a mark, after `in` or `or`, or as its last word."""
    last_word = r"(?<![\d.])(?<!from)(?<!not)(?<!in) (?=\S+( \(.*)?$)"
    marks = rf"(?im)[(\[{{<,;:=_]|(?<!was )\b(in|or) |{last_word}"
    starts = [mark.end() for mark in re.finditer(marks, text[:1000])]
    found = (opening(text[start:].split("\n")[0], dimension.unit, "or ") for start in starts)
    spelled = [each.words for each in found if each and each.certain]
    return [unit for unit in map(dimension.unit, spelled) if unit]
