"""The reference frames that files name, and which axes each name stands for."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

Axes = Literal["j2000", "tod", "teme", "mod", "ecliptic", "fixed"]
"""The J2000 equator, true of date, TEME, mean of date, the J2000 ecliptic, or Earth-fixed."""


class Frame(NamedTuple):
    """A frame as a file names it. `axes` is None for a frame that we cannot turn."""

    name: str
    axes: Axes | None


J2000 = Frame("J2000", "j2000")

# Names are compared in lower case, without blanks or punctuation. EME2000 and the ICRF differ by
# 0.02 arcseconds, which is left out.
_AXES: dict[Axes, str] = {
    "j2000": r"(eci|earth)?m?j2000(0|eq)?|j2k|eme(2000|2k|j2000)|[ig]cr[fs]\d?|icrfj20000?",
    "tod": r"tod(earth|eq)?|trueofdate",
    "teme": r"teme(ofdate)?",
    "mod": r"mod(earth|eq)?|meanofdate",
    "ecliptic": (
        r"(mean)?eclip(tic)?(and(mean)?equinox)?((of)?j20000?)?|m?j2000ec|emo2000"
        r"|(j20000?|icrf|eci|inertial)(mean)?ecliptic"
    ),
    "fixed": r"itr[fs]\d*|ece?f|ecr|efg|tdr|grc|gtod|pef|earthfixed|wgs84",
}
_OTHER_INERTIAL = (
    r"(eclip)?[bm]1950|eme(19)?50|fk4|galactic|hci|mci|toe|moe|(true|mean|teme)ofepoch"
)
_OTHER_FRAMES = (
    rf"{_OTHER_INERTIAL}|rtn|rsw|ric|tnw|ntw|vnc|vnb|lvlh|qsw|uvw|enu|ned|sez|gse|gsm|hee|heeq"
    r"|mcmf|cirs|tirs|iau[a-z]+|moon(pa|me)\w*|[a-z]*(fixed|rotating)|synodic"
)


def frame_named(name: str) -> Frame:
    """The frame of a name that is known to be a frame's."""
    bare = _bare(name)
    for axes, pattern in _AXES.items():
        if re.fullmatch(pattern, bare):
            return Frame(name, axes)
    return Frame(name, None)


def frame_if_named(text: str) -> Frame | None:
    """The frame that free text names, or None if it may be anything else."""
    frame = frame_named(text)
    return frame if frame.axes or re.fullmatch(_OTHER_FRAMES, _bare(text)) else None


def is_other_inertial(frame: Frame) -> bool:
    """Whether a frame that we cannot turn is at least known not to rotate."""
    return re.fullmatch(_OTHER_INERTIAL, _bare(frame.name)) is not None


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
