"""The bodies and barycentres that files name as the centre of their states."""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.core.solar_system import bodies

_SYSTEM_MU_KM3_S2 = {body.name.lower(): body.system_mu_km3_s2 for body in bodies.OTHER_PLANETS}
_SYSTEM_MU_KM3_S2 |= dict.fromkeys(("earth", "earth-moon"), bodies.EARTH_AND_MOON_MU_KM3_S2)
"""A barycentre has the GM of its planet and the moons together."""

_OTHER_NAMES = {
    "luna": "moon",
    "lunar": "moon",
    "selenocentric": "moon",
    "areocentric": "mars",
    "sol": "sun",
    "heliocentric": "sun",
    "geocenter": "earth",
    "geocentre": "earth",
    "geocentric": "earth",
}
_OTHER_CENTERS = (
    r".*barycent.*|ssb|emb|phobos|deimos|io|europa|ganymede|callisto|titan|enceladus|rhea|iapetus"
    r"|triton|charon|ceres|vesta|pallas|eros|bennu|ryugu|itokawa|psyche|apophis|didymos"
)
"""Centres whose GM we do not hold, though we know them in free text."""


class Center(NamedTuple):
    """The origin of a file's states, as the file names it. Of an unknown one we have no GM."""

    name: str
    mu_km3_s2: float | None = None
    is_earth: bool = False


EARTH = Center("EARTH", bodies.EARTH.mu_km3_s2, is_earth=True)


def center_named(name: str) -> Center:
    """The centre of a name such as `EARTH`, `Mars Barycenter (4)`, `Luna` or `399`."""
    name = re.sub(r"\(\d+\)$", "", name).strip()
    words = re.sub(r"[- ]cent(e?red|er)$", "", name.lower()).replace("_", " ").split()
    if words and words[-1] in ("barycenter", "barycentre"):
        return Center(name, _SYSTEM_MU_KM3_S2.get("-".join(words[:-1])))
    bare = " ".join(words)
    for body in bodies.BODIES:
        if _OTHER_NAMES.get(bare, bare) in (body.name.lower(), str(body.number)):
            return Center(name, body.mu_km3_s2, body is bodies.EARTH)
    return Center(name)


def center_if_named(text: str) -> Center | None:
    """The centre that free text names, or None if it may be anything else, such as `12`."""
    if text.isdigit() and len(text) != 3:  # NAIF numbers the planets 199 to 999, and the Moon 301
        return None
    center = center_named(text)
    return center if center.mu_km3_s2 or re.fullmatch(_OTHER_CENTERS, center.name.lower()) else None
