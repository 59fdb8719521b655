"""The keywords of the CCSDS orbit data messages (502.0-B), which their two notations share.

An OPM holds one state, and an OEM segments of states. The standard fixes km and km/s.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Mapping

from legacy_tools.core.errors import InputError
from legacy_tools.formats.centers import center_named
from legacy_tools.formats.datetimes import date_of_ordinal
from legacy_tools.formats.frame_names import frame_named
from legacy_tools.formats.tables.columns import MU_COLUMN
from legacy_tools.formats.tables.times import Clock
from legacy_tools.formats.text import FileError

from .ephemeris import Segment, StateText, broken_state

STATE_KEYWORDS = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
_NEEDED_METADATA = ("CENTER_NAME", "REF_FRAME", "TIME_SYSTEM")
_USEABLE_SPAN = ("USEABLE_START_TIME", "USEABLE_STOP_TIME")
_OTHER_KEYWORDS = ("EPOCH", "GM", "OBJECT_NAME", "REF_FRAME_EPOCH")
USED_KEYWORDS = frozenset([*STATE_KEYWORDS, *_NEEDED_METADATA, *_USEABLE_SPAN, *_OTHER_KEYWORDS])
_CALENDAR_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d*?)0*)?Z?")

MESSAGES = {
    "OPM": "a state",
    "OEM": "states",
    "OMM": "mean elements",
    "OCM": "a comprehensive description of an orbit",
    "AEM": "attitudes",
    "APM": "an attitude",
    "ACM": "attitudes",
    "TDM": "tracking data",
    "CDM": "a conjunction",
    "RDM": "a re-entry",
}


def other_message(kind: str, name: str, line: int) -> FileError:
    """The refusal of a message that we do not read, or not after those before it in its file."""
    if kind in ("OPM", "OEM", "OMM"):
        return FileError("an OMM needs a file apart from any OPM or OEM", name, line)
    holds = f", which holds {MESSAGES[kind]}" if kind in MESSAGES else ""
    return FileError(f"this is a CCSDS {kind}{holds}: we read the OPM, OEM and OMM", name, line)


def keep_keyword(keywords: dict[str, str], keyword: str, value: str, name: str, line: int) -> None:
    """Store a keyword's value. One that contradicts an earlier value is refused."""
    if keywords.setdefault(keyword, value) != value:
        raise FileError(f"{keyword} is given twice, with different values", name, line)


def segment_of(keywords: Mapping[str, str], name: str, line: int) -> Segment:
    """What a message's metadata says of its states, the first of which is on `line`."""
    if lacking := [keyword for keyword in _NEEDED_METADATA if not keywords.get(keyword)]:
        raise FileError(f"the CCSDS metadata of this state lacks {', '.join(lacking)}", name, line)
    try:
        mu_km3_s2 = MU_COLUMN.field.parse(keywords["GM"]) if keywords.get("GM") else None
    except InputError as error:
        raise FileError(f"GM: {error}", name) from None
    return Segment(
        frame_named(keywords["REF_FRAME"]),
        center_named(keywords["CENTER_NAME"]),
        Clock(keywords["TIME_SYSTEM"]),
        keywords.get("OBJECT_NAME", ""),
        mu_km3_s2=mu_km3_s2,
    )


def state_of(keywords: Mapping[str, str], segment: Segment, line: int) -> StateText:
    """The state that the keywords `EPOCH` and `X` to `Z_DOT` give."""
    if lacking := [keyword for keyword in ("EPOCH", *STATE_KEYWORDS) if keyword not in keywords]:
        return broken_state(segment, line, f"the state lacks {', '.join(lacking)}")
    time = calendar_time(keywords["EPOCH"])
    cells = [_without_standard_unit(keyword, keywords[keyword]) for keyword in STATE_KEYWORDS]
    return StateText(segment, line, time, cells, warning=doubt_of(keywords, segment, time))


def doubt_of(keywords: Mapping[str, str], segment: Segment, time: str) -> str:
    """What a message's metadata says against its state at `time`, or nothing."""
    doubts = (_span_doubt(keywords, time), _frame_doubt(keywords, segment, time))
    return "; ".join(filter(None, doubts))


def _span_doubt(keywords: Mapping[str, str], time: str) -> str:
    """A warning for a state of an OEM that lies outside the useable span, else nothing."""
    for keyword, is_outside in zip(_USEABLE_SPAN, (operator.lt, operator.gt), strict=True):
        if keywords.get(keyword):
            limit = _CALENDAR_TIME.fullmatch(calendar_time(keywords[keyword]))
            own = _CALENDAR_TIME.fullmatch(time)
            if not limit:
                return f"{keyword} is no calendar time, so the state may be outside it"
            if own and is_outside(own.groups(""), limit.groups("")):
                return (
                    "the state is outside the OEM's useable span, and may only serve interpolation"
                )
    return ""


def calendar_time(text: str) -> str:
    """A time such as 2020-032T12:00:00 as 2020-02-01T12:00:00. Any other text is kept.

    The standard allows both forms, and only the second is read in bulk.
    """
    try:
        return date_of_ordinal(text[:8]) + text[8:] if text[8:9] == "T" else text
    except InputError:  # its row fails where the time is read
        return text


def _without_standard_unit(keyword: str, value: str) -> str:
    """Bare numbers are read far more quickly than those with a unit."""
    return value.removesuffix("[km/s]" if keyword.endswith("_DOT") else "[km]")


def _frame_doubt(keywords: Mapping[str, str], segment: Segment, time: str) -> str:
    """A warning if a frame of date is frozen at another day than the state's, else nothing."""
    frozen_at = keywords.get("REF_FRAME_EPOCH")
    if not frozen_at or segment.frame.axes not in ("tod", "mod", "teme"):
        return ""
    if calendar_time(frozen_at).partition("T")[0] == time.partition("T")[0]:
        return ""
    return (
        f"the axes are {segment.frame.name} of {frozen_at} (REF_FRAME_EPOCH), and are taken as "
        "those of the state's own date: they move 50 arcseconds a year"
    )
