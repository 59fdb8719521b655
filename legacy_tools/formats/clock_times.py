"""A time of day as people write it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from .fields import Rival
from .numbers import with_repeats_written_out
from .remarks import opening
from .stated import Stated
from .text_fields import TextField
from .time_zones import ALSO_WORDS, ZONE_NAMES, zone_in
from .values import expected, shortened

if TYPE_CHECKING:
    from legacy_tools.core.time.epochs import Scale

_PART = r"(\+?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[dDeEqQ][-+]?[0-9]+)?)"
_SECONDS = r"([0-9]{1,2}(?:[.,][0-9]+|\.)?)"
_FORMS = (
    rf"{_PART}\s*[,;]\s*{_PART}\s*[,;]\s*{_PART}",
    rf"{_PART}(?:\s*[,;]\s*|\s+){_PART}(?:\s*[,;]\s*|\s+){_PART}",
    rf"([0-9]{{1,2}}):([0-9]{{1,2}})(?::{_SECONDS})?",
    rf"(?i)([0-9]{{1,2}}) ?h ?([0-9]{{1,2}}) ?m(?:in)?(?: ?{_SECONDS} ?s(?:ec)?)?",
    r"(?i)([0-9]{1,2})(?=\s?[ap]\.?m\b)",
)
_AS_IN_PYTHON = str.maketrans("dDqQ,", "eeee.")
_EXPECTED = "a time as hours, minutes, seconds"


class Clock(NamedTuple):
    """A clock's reading, the minutes by which it is ahead, and the time scale if one is stated."""

    hour: float
    minute: float
    second: float
    zone_minutes: int = 0
    scale: Scale | None = None


def interpret_clock(text: str) -> Stated[Clock]:
    """`10, 20, 30`, `10 20 30` or `10:20:30`, then perhaps AM or PM, a zone and a remark."""
    from legacy_tools.core.time.epochs import clock_seconds  # spares hyperbola the load of NumPy

    written_out = with_repeats_written_out(shortened(text))
    match = next(filter(None, (re.match(form, written_out) for form in _FORMS)), None)
    if match is None:
        raise expected(_EXPECTED, text)
    parts = (*match.groups("0"), "0", "0")[:3]
    hour, minute, second = (float(part.translate(_AS_IN_PYTHON)) for part in parts)
    hour, rest = _on_24_hours(hour, written_out[match.end() :], text)
    zone = zone_in(rest)
    touches_the_time = zone.rest == rest and rest[:1] not in ("", " ", "\t", ",", ";", "/")
    if touches_the_time or (rest and re.fullmatch(r"[\s,;]+[-+.,0-9\s]*[0-9]\.?", zone.rest)):
        raise expected(_EXPECTED, text)
    clock_seconds(hour, minute, second)
    clock = Clock(hour, minute, second, zone.minutes, zone.scale)
    remark = zone.rest.lstrip(" \t,;/)]")
    return Stated(clock, remark, _note(clock), zone.doubt, explicit=zone.scale is not None)


def _on_24_hours(hour: float, rest: str, text: str) -> tuple[float, str]:
    """The hour with any AM or PM applied, and the text after that."""
    if not rest:
        return hour, rest
    half = opening(rest, lambda words: re.fullmatch(r"[ap]\.?m", words, re.IGNORECASE), ".")
    if half is None or not half.certain:
        return hour, rest
    if not 1 <= hour <= 12:
        raise expected("an hour from 1 to 12 before AM or PM", text)
    return hour % 12 + (12 if half.words[0] in "pP" else 0), half.rest.lstrip(".)]")


def _note(clock: Clock) -> str:
    if clock.zone_minutes:
        hours, minutes = divmod(abs(clock.zone_minutes), 60)
        side = "ahead of" if clock.zone_minutes > 0 else "behind"
        return f"is read as {hours}:{minutes:02d} h {side} UTC"
    return f"is read as {clock.scale.upper()}" if clock.scale not in (None, "utc") else ""


def time_field(scale: Scale) -> TextField[Clock]:
    """The time of day in a file or a menu, for a calculation that takes it on `scale`."""
    # The files of the original say UTC, whichever calculation reads them.
    in_order = rf"\b(utc|gmt|ut|{scale})\b(?! ?[-+] ?0*[1-9])"
    other_scales = r"\b(tdb|tt|tdt|tai|gps|ut1|sidereal)\b"
    zones = (
        rf"\b(?!({ALSO_WORDS})\b)({ZONE_NAMES})\b"
        rf"|\b({ALSO_WORDS}) (standard |daylight |summer )?time"
        rf"|(\(|, |time )({ZONE_NAMES})\b(?![. ]+\w|\.)"
    )
    return TextField(
        "time",
        interpret_clock,
        r"\btime\b",
        rivals=(
            Rival("a time on another scale", other_scales, in_order),
            Rival("a zone time", rf"{zones}|\b(utc|gmt) ?[-+] ?0*[1-9]", in_order),
            Rival("seconds, minutes, hours", r"\bsec\w*\W+min\w*\W+h(ou)?r", r"\bh\w*\W+min"),
        ),
    )


TIME = time_field("utc")
