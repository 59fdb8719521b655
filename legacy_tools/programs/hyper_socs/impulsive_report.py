"""The report of an impulsive injection."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.orbits.elements import Elements, period_s, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.fortran_layout import boxed, heading, orbit_block, quantity, word
from legacy_tools.formats.records import DEGREES

from .impulses import Injection
from .report import launch_lines, masses
from .wording import target_words

_OPEN_PERIOD_S = 1e99
"""What the original prints, in minutes, as the period of a hyperbola."""

_WIDTH = 28


def impulsive_report(injections: Sequence[Injection], extended: bool) -> str:
    """The manual's report of one departure's opportunities."""
    departure = injections[0].departure
    target = departure.target
    conic, direction = target_words(departure)
    shape = "an Elliptical" if departure.park.eccentricity else "a Circular"
    parts = [
        boxed(f"Interplanetary Injection from {shape} Park Orbit"),
        heading(f"departure {conic} characteristics"),
        quantity("c3", target.c3_km2_s2, "km**2/sec**2", _WIDTH),
        quantity(f"{direction} right ascension", DEGREES * target.rla_rad, "degrees", _WIDTH),
        quantity(f"{direction} declination", DEGREES * target.dla_rad, "degrees", _WIDTH),
        *map(_opportunity, injections),
    ]
    if extended:
        final_kg = max(injection.final_mass_kg for injection in injections)
        parts += [heading("masses by the rocket equation"), masses(departure.mass_kg, final_kg)]
    return "".join(parts)


def _opportunity(injection: Injection) -> str:
    departure, impulse, liftoff = injection
    mu = departure.constants.mu_km3_s2
    suffix = f" - opportunity #{impulse.opportunity}"

    def orbit(name: str, elements: Elements[float], state: State[float]) -> str:
        title = f"orbital elements and state vector of {name} at injection{suffix}"
        period_min = (period_s(elements, mu) or _OPEN_PERIOD_S) / 60
        return heading(title) + orbit_block(elements, state, period_min, 10)

    def speed(label: str, speed_km_s: float) -> str:
        return quantity(label, 1000 * speed_km_s, "meters/second", _WIDTH)

    parts = []
    if departure.launch and liftoff:
        parts += [heading(f"launch{suffix}"), launch_lines(departure.launch, liftoff)]
        parts.append(word("injection", f"{injection.utc_text} UTC"))
    x, y, z = impulse.delta_v_vector_km_s
    parts += [
        orbit("park orbit", impulse.park, impulse.before),
        orbit(target_words(departure).conic, state_to_elements(impulse.after, mu), impulse.after),
        heading(f"injection delta-v vector and magnitude{suffix}"),
        speed("x-component of delta-v", x),
        speed("y-component of delta-v", y),
        speed("z-component of delta-v", z),
        speed("delta-v magnitude", impulse.delta_v_km_s),
    ]
    return "".join(parts)
