"""What a title or a comment in a table states: units, a frame, a centre, a GM or a time scale.

`units: SI` and `Position (m), velocity (m/s)` state the table's units. `Ft Worth office`, `errors
of 100 m` and `delta-v in m/s` do not.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.solar_system.bodies import body_with
from legacy_tools.formats import units
from legacy_tools.formats.centers import Center, center_if_named, center_named
from legacy_tools.formats.common_fields import MU
from legacy_tools.formats.frame_names import NamedFrame, frame_if_named
from legacy_tools.formats.numbers import plain_number
from legacy_tools.formats.remarks import units_named
from legacy_tools.formats.text import plain
from legacy_tools.formats.time_zones import is_zone_or_scale
from legacy_tools.formats.units import Dimension, Unit, known_unit

BUILT_ON_LENGTH = {
    units.LENGTH: "{}",
    units.SPEED: "{}/s",
    units.C3: "{}^2/s^2",
    units.GRAVITATIONAL_PARAMETER: "{}^3/s^2",
}
"""The dimensions whose unit follows from that of length, with seconds for the time."""

UNCLEAR_GM = 'the GM in a title or comment is not applied: write it as "mu = NUMBER km^3/s^2"'

_DIMENSIONS = (*BUILT_ON_LENGTH, units.ANGLE, units.RIGHT_ASCENSION)
_LONGEST_TEXT = 500

_FRAME_KEY = r"((ref(erence)? ?)?frame|coordinate ?system)"
_MU_CLAUSE = (
    r"(?:^|[,;(] ?)(?:mu|gm|\u03bc|gravitational (?:parameter|constant))"
    r" ?(?:[(\[](?P<unit>k?m[^)\]]*)[)\]])?\s*[:= ]\s*(?P<value>\d[^,;]*)"
)
_SETTING_IN_CELLS = (
    rf"(?i)^(?P<key>{_FRAME_KEY}|cent(er|re)( body| name)?|central ?body|time ?(system|scale|zone)"
    r"|(mu|gm)( ?[(\[][^,;]*[)\]])?) ?[:=]?\s*[,;|\t]\s*(?=[^,;|\t]+$)"
)
"""A spreadsheet has a setting's name in one cell, and its value in the next."""

_SAYS_UNITS = r"\bunits\b|^\W*unit\W*[:=]|(length|distance|position|velocity|speed|angle)\W?unit"
_SAYS_SI = r"\b(SI|S\.I|MKS)\b\.?(?! [A-Z][a-z])|(?i:\b(si|mks) units|units\W+(si|mks)\b)"
_SAYS_OTHER_SYSTEM = r"(english|imperial|customary|canonical|cgs|normali[sz]ed|dimensional) units"
_SAYS_DEFAULT = r"metric|default|standard|usual|see|as |below|above|header|column"
_OWN_SUBJECT = r"position|distance|length|veloc|speed|angle|\b(rla|raan|dla|c3)\b"
_OTHER_SUBJECT = (
    r"sigma|σ|error|uncertain|accura|toleran|precision|resolution|noise|residual|deviation"
    r"|delta|Δ|\bd_?v\b|budget|\bmiss\b|margin|\bstep|\bmass\b|thrust|\bisp\b|exhaust|\barea\b"
    r"|\bwinds?\b"
)
_HEIGHT = r"altitude|elevation|height"
_OFTEN_NO_UNITS = r"\b(AU|MI|NM|CM|MM|KT|M|mm|(?i:revs?|h|hrs?|hours?))\b"
"""As in `Canberra, AU`, `mm/dd/yyyy` or `every hour`."""


class Statement(NamedTuple):
    """What one line states.

    `is_explicit` says that it uses the word "units". `is_system` says that its one unit of length
    is meant for speeds too, as in `units: m`. `unclear` holds units that cannot be applied, and
    `doubt` the warning for a frame or a centre that cannot.
    """

    line: int
    units: dict[Dimension, list[Unit]]
    is_explicit: bool = False
    is_system: bool = False
    unclear: str = ""
    frame: NamedFrame | None = None
    center: Center | None = None
    time_scale: str = ""
    doubt: str = ""
    mu_km3_s2: float | None = None

    @property
    def says_anything(self) -> bool:
        places = self.frame or self.center or self.doubt or self.mu_km3_s2
        return bool(self.units or self.unclear or places or self.time_scale)


def statement_in(text: str, line: int, has_altitudes: bool = True) -> Statement:
    """What a line of prose states, which is mostly nothing.

    `altitude in m` is about something else unless the table `has_altitudes` among its inputs.
    """
    text = plain(text[:_LONGEST_TEXT]).replace('"', " ").replace("_", " ").strip(" ,;|\t#%")
    text = re.sub(_SETTING_IN_CELLS, r"\g<key>: ", text)
    of_mu, text = _mu_in(text, line)
    is_explicit = _has(_SAYS_UNITS, text)
    others = _OTHER_SUBJECT if has_altitudes else f"{_OTHER_SUBJECT}|{_HEIGHT}"
    stated = _units_in(text, is_explicit, others)
    if re.search(_SAYS_SI, text) and (is_explicit or _has(r"(^|\bin |[(\[]|, )(SI|MKS)", text)):
        stated.setdefault(units.LENGTH, [known_unit(units.LENGTH, "m")])
        # The SI unit of angle is the radian, but tables "in SI" as often have degrees.
        for dimension in (units.ANGLE, units.RIGHT_ASCENSION):
            stated.setdefault(dimension, [dimension.usual, known_unit(dimension, "rad")])
        is_explicit = True
    of_frame = frame_statement(_frame_setting(text), line)
    body = _setting(r"(cent(er|re) (body( name)?|name)|central ?body)", text)
    return Statement(
        line,
        stated,
        is_explicit,
        is_explicit and _is_system(text, stated),
        "" if stated else _unclear_units(text),
        of_frame.frame,
        center_named(body) if body else center_if_named(_setting("(cent(er|re)|origin)", text)),
        _setting(r"time ?(system|scale)", text) or _zone_or_scale_in(text),
        of_frame.doubt or of_mu.doubt,
        of_mu.mu_km3_s2,
    )


def _mu_in(text: str, line: int) -> tuple[Statement, str]:
    """What a clause such as `mu = 42828.37 (Mars)` states, and the text without that clause.

    A number with no unit counts if it is a known body's in km or in m, as `mu` is also a mean.
    """
    nothing = Statement(line, {})
    clause = re.search(_MU_CLAUSE, text, re.IGNORECASE)
    if not clause:
        return nothing, text
    value = f"{clause['value']} {clause['unit'] or ''}".strip()
    mu_km3_s2 = _mu_or_none(value)
    if mu_km3_s2 is None:
        value = re.sub(r"\s*\([A-Za-z][\w ]*\)$|\)$", "", value)
        mu_km3_s2 = _mu_or_none(value)
    if mu_km3_s2 is not None and plain_number(value) is not None:
        mu_km3_s2 = next((each for each in (mu_km3_s2, mu_km3_s2 / 1e9) if body_with(each)), None)
    if mu_km3_s2:
        return nothing._replace(mu_km3_s2=mu_km3_s2), text.replace(clause[0], "")
    if _has(r"sigma|σ", text) or not _has("[:=]", clause[0]):
        return nothing, text
    return nothing._replace(doubt=UNCLEAR_GM), text.replace(clause[0], "")


def _mu_or_none(text: str) -> float | None:
    try:
        return MU.parse(text)
    except InputError:
        return None


def _zone_or_scale_in(text: str) -> str:
    """What a clause such as `all times are in TDB` or `time zone: +02:00` names."""
    subject = r"(?:^|[,;(] ?)(?:all )?(?:times?|epochs?|dates?)(?: are| is| given| in| ?[:=(\[])+"
    spoken = re.search(rf"(?i){subject} ?([^,;()\]]*?)( time)?\.?($|[,;()\]])", text)
    if spoken and is_zone_or_scale(spoken[1].strip()):
        return zone_or_scale(spoken[1].strip())
    return zone_or_scale(_setting("(time ?zone|tz)", text))


def zone_or_scale(name: str) -> str:
    """A name that may be either, as `Statement.time_scale`. ET and CT are then in doubt."""
    return f"{name} (a time zone?)" if name.upper() in ("ET", "CT") else name


def _frame_setting(text: str) -> str:
    """The frame that a line sets. Its plane may follow the name, as in `J2000 (ecliptic)`."""
    joined = re.sub(r"(?i) ?[,(] ?(ecliptic)( plane)?(\)|(?= ?([,;]|$)))", r" \1", text)
    name = _setting(_FRAME_KEY, joined)
    return name if frame_if_named(name) else _setting(_FRAME_KEY, text)


def frame_statement(name: str, line: int) -> Statement:
    """What the value of a setting `frame` states. A number, or just `ECI`, states nothing."""
    frame = frame_if_named(name)
    if frame or not _has("^[a-z]", name) or _has(r"\b(eci|inertial|equatorial)\b", name):
        return Statement(line, {}, frame=frame)
    return Statement(line, {}, doubt=f'the frame "{name[:40]}" is not known, and is not applied')


def frame_spoken_of(text: str) -> str:
    """The ecliptic or Earth-fixed frame that prose gives, unless as the one that was left."""
    text = text[:_LONGEST_TEXT]
    if "Fixed Position" in text:  # the title of STK's report
        return "Earth-fixed"
    mention = re.search(r"(?i)\b(ecliptic|ecef|itrf\d*|earth[- ]fixed)\b", text)
    if not mention:
        return ""
    was_left = _has(rf"\b(from|not( in)?|to the) (the )?(\w+ )?{mention[0]}|{mention[0]} to ", text)
    usual = "equator|eme2000|gcrf" + ("" if _has("ecliptic", mention[0]) else "|eci|inertial|icrf")
    return "" if was_left or _has(rf"\b({usual})", text) else mention[0]


def says_west_is_positive(text: str) -> bool:
    """Whether prose gives longitudes as counted to the west."""
    west = r"\bwest(ward)?[- ](is )?(positive|longitude)|(positive( to the)?|deg\w*) west"
    return _has(west, text[:_LONGEST_TEXT]) and not _has("negative", text[:_LONGEST_TEXT])


def center_spoken_of(text: str) -> str:
    """The body other than the Earth that prose gives as the centre, as in `Mars-centred`."""
    mention = re.search(r"(?i)\b([a-z]+)[- ](cent(e?red|ric)|inertial)\b", text[:_LONGEST_TEXT])
    center = center_if_named(mention[1]) if mention else None
    return center.name if center and not center.is_earth else ""


def _has(pattern: str, text: str) -> bool:
    return re.search(pattern, text, re.IGNORECASE) is not None


def _units_in(text: str, is_explicit: bool, others: str) -> dict[Dimension, list[Unit]]:
    names_a_speed = bool(units_named(text, units.SPEED))
    stated: dict[Dimension, list[Unit]] = {}
    is_about_other = False
    # In "angles and their errors in rad", the unit is that of both.
    text = re.sub(rf"(?i)((?:{_OWN_SUBJECT})\w*) and (?:their )?(?:{others})\w*", r"\1", text)
    for clause in re.split(r"[,;|\t]|\band\b|\. (?=[A-Z]\w+ [a-z])", text):
        is_about_own = _has(_OWN_SUBJECT, clause)
        is_only_a_unit = units.dimension_of(clause.partition(")")[0]) is not None
        goes_on = is_about_other and is_only_a_unit  # as in "errors (m, m/s)"
        is_about_other = goes_on or _has(others, clause)
        if is_about_other:
            continue
        if not (is_explicit or is_about_own or names_a_speed):
            clause = re.sub(_OFTEN_NO_UNITS, "word", clause)
        clause = re.sub(r"(?i)\b(position|distance|length)s?\b", r"\g<0>:", clause)
        for dimension in _DIMENSIONS:
            for unit in units_named(": " + clause, dimension):
                if unit not in stated.setdefault(dimension, []):
                    stated[dimension].append(unit)
    if not _has(r"\b(rla|raan|ra|ascension)\b", text):  # hours are then those of a clock
        stated.pop(units.RIGHT_ASCENSION, None)
        if units.ANGLE in stated:
            stated[units.RIGHT_ASCENSION] = stated[units.ANGLE]
    return stated


def _is_system(text: str, stated: dict[Dimension, list[Unit]]) -> bool:
    lengths = [unit.symbol for unit in stated.get(units.LENGTH, [])]
    in_seconds = all(unit.size == 1 for unit in units_named(text, units.TIME))
    return lengths in (["m"], ["ft"], ["km"]) and in_seconds and not _has(_OWN_SUBJECT, text)


def _unclear_units(text: str) -> str:
    """The words of a line that states the table's units, and names none that we know."""
    if system := re.search(_SAYS_OTHER_SYSTEM, text, re.IGNORECASE):
        return system[0]
    words = _setting("units?", text)
    is_harmless = _has(_SAYS_DEFAULT, words) or not re.match(r"[A-Za-z]", words)
    names_a_unit = any(units.dimension_of(word) for word in re.findall(r"\w+", words))
    return "" if is_harmless or names_a_unit or not _has(r"^units\b", text) else words


def _setting(key: str, text: str) -> str:
    """The value of `key: value` or `key = value`, where that is a clause of the text."""
    pattern = rf"(?:^|[,;(] ?){key}\s*[:=][\s,;]*(?P<value>[^,;()]*)"
    match = re.search(pattern, text, re.IGNORECASE)
    return match["value"].strip() if match else ""
