"""What the title of a column says: which quantity it holds, in which unit and frame."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from legacy_tools.formats.centers import Center
from legacy_tools.formats.frame_names import NamedFrame, frame_if_named
from legacy_tools.formats.text import plain
from legacy_tools.formats.units import Unit

from . import tool_titles
from .columns import Column
from .declarations import zone_or_scale
from .times import SCALES, Clock, Notation

_LONGEST_TITLE = 100
_ANY_INERTIAL_FRAME = ("eci", "inertial")
_OF_TIME = {"epoch", "time", "date", "datetime", "timestamp", "calendar", "t", "iso", "isot"}
_UNKNOWN_SCALES = ("ut1", "tcb", "tcg", "gmst", "met", "local")
_WITH_OFFSET = r"(?i)(.*?)[(\[]?((?:utc|gmt) ?[-+] ?[\d:.]+|(?<=[(\[])[-+]\d\d:\d\d)[)\]]?"
_DAY_COUNTS: dict[str, Notation] = {"jd": "jd", "julian": "jd", "mjd": "mjd", "modified": "mjd"}


class Title(NamedTuple):
    """A title that names a wanted column. Of several, that with the lowest `rank` is the column.

    `unknown` is the part of the title that is neither a name nor a unit nor a frame. `sign` is -1
    for a column that is counted to the south or the west.
    """

    rank: tuple[int, ...] = ()
    unit: Unit | None = None
    unknown: str = ""
    frame: NamedFrame | None = None
    center: Center | None = None
    sign: int = 1


def words_of(title: str) -> list[str]:
    """The words and numbers of a title in their own case, without its punctuation."""
    text = unicodedata.normalize("NFKC", plain(title[:_LONGEST_TITLE]).replace("º", "°"))
    return re.findall(r"[^\W_]+|[°∞]", text)


@lru_cache(maxsize=8192)
def title_for(column: Column, text: str) -> Title | None:
    """What a title says, if it names this column."""
    parameter = tool_titles.parameter_in(text)
    if parameter and (title := _plain_title(column, parameter.name)) and not title.unknown:
        is_fixed = parameter.frame is not None and parameter.frame.axes == "fixed"
        is_unknown = parameter.frame is not None and parameter.frame.axes is None
        rank = (0, is_fixed != column.earth_fixed, 1 + is_unknown, *title.rank[3:])
        return title._replace(rank=rank, frame=parameter.frame, center=parameter.center)
    title = _plain_title(column, text)
    return title if title and not title.unknown else _with_hemisphere(column, text) or title


def _with_hemisphere(column: Column, text: str) -> Title | None:
    """A title such as `Lon (°W)` or `west longitude`. In `lon (-W)`, the sign says the opposite."""
    words = words_of(re.sub(r"(?<=deg)(?=[NSEW]\b)", " ", text))
    signs = [sign for sign in map(column.sign_of, words) if sign]
    if len(signs) != 1 or re.search(r"[(\[]\s*-|-\s*[)\]]", text):
        return None
    others = [word for word in words if not column.sign_of(word) and word.lower() != "positive"]
    title = _plain_title(column, " ".join(others))
    return title and title._replace(sign=signs[0])


def _plain_title(column: Column, text: str) -> Title | None:
    all_words = words_of(text)
    frames = [frame for word in all_words if (frame := frame_if_named(word))]
    words = [
        word
        for word in all_words
        if word.lower() not in (*column.qualifiers, *_ANY_INERTIAL_FRAME)
        and not frame_if_named(word)
    ]
    names = [name.replace("_", "") for name in column.names]
    for count in range(min(len(words), 4), 0, -1):
        if (name := "".join(words[:count]).lower()) in names:
            break
    else:
        return None
    rest = " ".join(words[count:]).removeprefix("in ")
    unit = column.field.dimension.unit(rest) if column.field.dimension else None
    unknown = "" if unit else rest
    # Of "Ecliptic J2000", the first word says more.
    frame = min(frames, key=lambda each: each.axes == "j2000", default=None)
    is_fixed = frame is not None and frame.axes == "fixed"
    is_qualified = len(words) < len(all_words)
    rank = (bool(unknown), is_fixed != column.earth_fixed, is_qualified, names.index(name))
    return Title(rank, unit, unknown, frame)


def clock_for(title: str) -> Clock | None:
    """The clock of a column of times, such as `utc`, `JDTDB` or `Time (UTC-7)`, else None.

    Its scale is empty if the title names none.
    """
    if clock := tool_titles.clock_in(title):
        return clock
    if zoned := re.fullmatch(_WITH_OFFSET, plain(title[:_LONGEST_TITLE]).strip()):
        clock = clock_for(f"time {zoned[1]}")
        return clock._replace(scale=zoned[2]) if clock and clock.scale in ("", "LOCAL") else None
    text = " ".join(words_of(title)).lower().replace("utcg", "utc")
    words = set(re.sub(r"\b(m?jd)(?=[a-z])", r"\1 ", text).split())
    scales = [word for word in words if word in SCALES or word in _UNKNOWN_SCALES]
    counts = [_DAY_COUNTS[word] for word in words if word in _DAY_COUNTS]
    if not words or len(scales) > 1 or words - {*scales, *_DAY_COUNTS, *_OF_TIME}:
        return None
    scale = zone_or_scale(scales[0].upper()) if scales else ""
    return Clock(scale, "mjd" if "mjd" in counts else "jd" if counts else "calendar")
