"""A `tai-utc.dat`: a Julian date and TAI - UTC on each line, or the US Naval Observatory's."""

from __future__ import annotations

import re

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.formats.annotated.layout import is_value_like

from .text import FileError, read_lines
from .values import expected, number

_USNO = r".*=\s*JD\s+(\S+)\s+TAI-UTC=\s*(\S+).*"
_WHOLE_SECONDS_SINCE_JD = 2441317.5  # 1972; ERFA has the drifting offsets before it


def read_leap_seconds(name: str) -> LeapSeconds:
    steps: list[tuple[float, float]] = []
    for line, text in enumerate(read_lines(name), 1):
        if not is_value_like(text):
            continue
        try:
            step = _step(text, steps[-1] if steps else None)
        except InputError as error:
            raise FileError(f"leap second: {error}", name, line) from None
        if step[0] >= _WHOLE_SECONDS_SINCE_JD:
            steps.append(step)
    if not steps:
        raise FileError("expected lines such as `2457754.5, 37.0`, and found none", name)
    return LeapSeconds(tuple(steps))


def _step(text: str, last: tuple[float, float] | None) -> tuple[float, float]:
    match = re.fullmatch(_USNO, text) or re.fullmatch(r"([^\s,;]+)\s*[\s,;]\s*(\S.*)", text)
    if not match:
        raise expected("a Julian date and TAI - UTC", text)
    since_jd, offset = number(match[1]), number(match[2])
    if since_jd % 1 != 0.5 or not 2.4e6 < since_jd < 5e6:
        raise expected("the Julian date of a midnight, such as 2457754.5", text)
    if last and not (since_jd > last[0] and abs(offset - last[1]) <= 1):
        raise expected(f"a date after {last[0]}, and an offset within 1 s of {last[1]:g}", text)
    if not 0 <= offset < 1000:
        raise expected("TAI - UTC in seconds", text)
    return since_jd, offset
