"""What `--to` names: a planet, or a file with the state of a comet or an asteroid."""

from __future__ import annotations

import math
import os
from typing import NamedTuple

from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.solar_system.bodies import BODIES, OTHER_PLANETS, SUN, Body, body_named
from legacy_tools.core.solar_system.small_bodies import SmallBody
from legacy_tools.formats.text import STDIN, FileError

_NEAREST_KM = 5 * SUN.equatorial_radius_km
_FARTHEST_KM = 3e10  # 200 au


class Destination(NamedTuple):
    """A body, what to call it, and the file that it comes from."""

    body: Body | SmallBody
    name: str
    file: str | None = None


def destination_named(text: str) -> Destination:
    """A planet's name means the planet, even if a file has that name too."""
    name = text.strip().lower()
    is_body = name in (body.name.lower() for body in BODIES)
    if not is_body and (text == STDIN or os.path.exists(text)):
        return _from_file(text)
    try:
        planet = body_named(text, OTHER_PLANETS)
    except InputError as error:
        hint = "; hyper-socs --to moon aims at the Moon" if name == "moon" else ""
        hint = hint if is_body else ", and there is no file of that name"
        raise InputError(f"--to: {error}{hint}") from None
    return Destination(planet, planet.name)


def _from_file(name: str) -> Destination:
    from legacy_tools.core.plausibility import doubt_speed
    from legacy_tools.formats.centers import EARTH
    from legacy_tools.programs.last_state import last_state  # loads the readers of all sources

    found = last_state(name)
    names_a_center = found.center is not EARTH  # which stands in where a file names none
    if names_a_center and found.center.mu_km3_s2 != SUN.mu_km3_s2:
        raise FileError(f"the state must be about the Sun, and not {found.center.name}", name)
    distance_km = math.hypot(*found.state.position_km)
    if not _NEAREST_KM < distance_km < _FARTHEST_KM:
        raise FileError(
            f"the state is {distance_km:.6g} km from the Sun: check its centre and its unit", name
        )
    if doubt := doubt_speed("speed", math.hypot(*found.state.velocity_km_s), SUN.mu_km3_s2):
        warn(f"{name}: {doubt}")
    if not names_a_center:
        note("the file names no centre, so its state is taken to be about the Sun")
    called = found.object_name or os.path.basename(name)
    note(
        f"{called} follows the conic of its state on {found.utc.isoformat()[:10]}, "
        "without the pull of the planets"
    )
    return Destination(SmallBody(found.state, found.utc), called, name)
