"""What may follow a time of day: an offset from UTC, a time scale, or the name of a zone."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.core.errors import InputError

from .remarks import opening

if TYPE_CHECKING:
    from legacy_tools.core.time.epochs import Scale

_UTC = r"utc|gmt|ut|zulu|z"
_OFFSET = r"([-+])\s?([0-9]{1,2})(?::?([0-5][0-9])|\.([0-9]{1,2}))?(?![0-9:]|\.[0-9])"
UNIFORM_SCALES: dict[str, Scale] = {"tai": "tai", "gps": "gps", "tt": "tt", "tdb": "tdb"}
UNIFORM_SCALES |= {"gpst": "gps", "tdt": "tt"}

ZONE_NAMES = (
    r"(?:[aecmphnk]|ak|a[ecw]|nz|i)[sd]t|[cemw]es?t|mes?z|[ecmp]t|bst|jst|sast|ms[kd]|[cew]at"
    r"|(?:hk|sg|br|ar|cl|pk|ph|gf|alm)t|wib|lt|local|eastern|central|mountain|pacific"
)
"""Civil zones. Their names do not fix an offset: BST is British, and Bangladeshi too."""

PLACES = r"(Africa|America|Asia|Australia|Europe|Pacific|US)/\w+"
_OTHER_SCALES = r"ut[012]|tc[bg]"
ALSO_WORDS = r"est|west|eat|cat|wet|met|art|ast|mt|pt|ct|et|local|eastern|central|mountain|pacific"
"""The names of zones that are ordinary words too."""

_MAY_BE_A_ZONE = (
    r"[A-Z]{2,4}T|(?!Launch|Lift|Burn|Ignition|Epoch|Start|End|Entry|Event|Nominal|Universal|Green)"
    r"([A-Z][a-z]+ ){1,2}[Tt]ime"
)
_ADVICE = "give the time in UTC, or with its offset, as in 11:20:30+01:00"


class Zone(NamedTuple):
    """A stated time scale, and the minutes by which the clock is ahead of it."""

    scale: Scale | None = None
    minutes: int = 0
    rest: str = ""
    doubt: str = ""


def zone_in(remark: str) -> Zone:
    """The zone or scale with which a remark opens. One that has only a name is refused."""
    if not remark:
        return Zone()
    offset = re.match(rf"[\s,]*[(\[]?\s*(?:({_UTC})\s?)?{_OFFSET}", remark, re.IGNORECASE)
    if offset:
        return _offset_zone(offset, remark)
    if utc := opening(remark, lambda words: re.fullmatch(_UTC, words, re.IGNORECASE)):
        return Zone("utc", 0, utc.rest)
    if scale := opening(remark, lambda words: words.lower() in UNIFORM_SCALES):
        if scale.alone or re.match(r"\s+time\b", scale.rest):
            return Zone(UNIFORM_SCALES[scale.words.lower()], 0, scale.rest)
        return Zone(rest=remark, doubt=f'"{scale.words}" is taken as a remark, and no time scale')
    return Zone(rest=remark, doubt=_doubt_about_name(remark))


def is_offset(text: str) -> bool:
    """Whether all of a text is `Z`, or an offset such as `+02:00` or `UTC-5`."""
    return re.fullmatch(rf"z|(({_UTC})\s?)?{_OFFSET}", text, re.IGNORECASE) is not None


def has_own_zone(time: str) -> bool:
    """Whether the text of a time ends in `Z`, `UTC` or an offset."""
    ending = rf"[:T]\d[\d.,]*(\s?[ap]\.?m\.?)?\s*({_UTC}|({_UTC})?\s?{_OFFSET})\s*$"
    return re.search(ending, time, re.IGNORECASE) is not None


def is_zone_or_scale(text: str) -> bool:
    """Whether all of a text names a zone or a time scale, be it one that we apply or not."""
    names = "|".join([_UTC, *UNIFORM_SCALES, _OTHER_SCALES, ZONE_NAMES])
    return text.lower() != "met" and (is_offset(text) or bool(re.fullmatch(names, text.lower())))


def _offset_zone(match: re.Match[str], remark: str) -> Zone:
    utc, sign, hours, minutes, decimals = match.groups()
    rest = remark[match.end() :]
    is_surely_a_zone = utc or minutes or re.match(r"\s*($|[!#%(\[)\]])", rest)
    if not is_surely_a_zone:
        return Zone(rest=remark)  # as in "+5 s margin"
    ahead = 60 * int(hours) + int(minutes or 0) + round(60 * float(f"0.{decimals or 0}"))
    if ahead >= 20 * 60:
        raise InputError(f'"{match[0].strip()}" is no offset from UTC')
    return Zone("utc", -ahead if sign == "-" else ahead, rest)


def _doubt_about_name(remark: str) -> str:
    """Refuse what is surely a zone's name. Return a doubt about what may be one."""
    if place := re.match(rf"[\s,(\[]*({PLACES})", remark):
        raise InputError(f'the time zone "{place[1]}" is not applied: {_ADVICE}')
    names = f"{ZONE_NAMES}|{_OTHER_SCALES}"
    if named := opening(remark, lambda words: re.fullmatch(names, words, re.IGNORECASE)):
        is_a_word = re.fullmatch(ALSO_WORDS, named.words.lower()) and not named.words.isupper()
        says_time = re.match(r"\s+((standard|daylight|summer)\s+)?time\b", named.rest.lower())
        if says_time or (named.alone and len(named.words) > 4) or (named.certain and not is_a_word):
            kind = "scale" if re.fullmatch(_OTHER_SCALES, named.words.lower()) else "zone"
            raise InputError(f'the time {kind} "{named.words}" is not applied: {_ADVICE}')
    unknown = named or opening(remark, lambda words: re.fullmatch(_MAY_BE_A_ZONE, words))
    is_likely = unknown and (unknown.alone or (named and named.words.isupper()))
    if unknown and is_likely and not unknown.rest.startswith("."):
        return f'"{unknown.words}" is taken as a remark; if it is a time zone, {_ADVICE}'
    return ""
