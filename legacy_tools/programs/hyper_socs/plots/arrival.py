"""The figures of an arrival: the cruise from above the ecliptic, and the B-plane."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from legacy_tools.core.earth.frames import j2000_to_ecliptic
from legacy_tools.core.lengths import ASTRONOMICAL_UNIT_KM
from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.core.orbits.elements import Elements, elements_to_state, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.core.solar_system.arrival import Flight, b_for_periapsis_km
from legacy_tools.core.solar_system.bodies import EARTH, MOON, SUN, Body, body_named
from legacy_tools.core.solar_system.ephemeris import DE421, Ephemeris, tdb_seconds
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.records import DEGREES

from .style import BURN_COLOUR, FAILURE_COLOUR, caption, nearest_second, new_figure

_POINTS = 720


def cruise_figure(solution: FiniteBurn, flight: Flight) -> Figure:
    """The flight and the orbits of its bodies: about the Sun, or about the Earth for the Moon."""
    body, ephemeris = body_named(flight.body), solution.departure.ephemeris or DE421
    if body is MOON:
        centre, movers, unit_km, unit = EARTH, [MOON], 1000.0, "1000 km"
    else:
        centre, movers, unit_km, unit = SUN, [EARTH, body], ASTRONOMICAL_UNIT_KM, "au"
    figure = new_figure(f"Cruise to {body.called}, {flight.duration_s / DAY_S:.1f} days", 8, 8.3)
    axes = figure.add_subplot()
    axes.set_title(caption(solution), fontsize=9)

    start_s = tdb_seconds(flight.start)
    for mover, colour in zip(reversed(movers), ("tab:red", "tab:blue"), strict=False):
        orbit = _on_the_ecliptic(_orbit_km(mover, centre, start_s, ephemeris)) / unit_km
        axes.plot(*orbit, color=colour, lw=0.8, alpha=0.6, label=f"orbit of {mover.called}")
        ends_km = ephemeris.position_km(mover, centre, start_s + np.array([0, flight.duration_s]))
        at_start, at_end = (_on_the_ecliptic(ends_km) / unit_km).T
        axes.plot(*at_start, "o", color=colour, mfc="white", label=f"{mover.name} at departure")
        axes.plot(*at_end, "o", color=colour, label=f"{mover.name} at arrival")
    states = flight.states(flight.sample_times_s(), about=centre.name)
    path = _on_the_ecliptic(np.array(states.position_km)) / unit_km
    days = f"{nearest_second(flight.start)[:10]} to {nearest_second(flight.arrival.utc)[:10]}"
    axes.plot(*path, color="black", lw=1.6, label=f"cruise, {days}", zorder=1.9)
    axes.plot(0, 0, "o", color="gold" if centre is SUN else "tab:blue", ms=9, label=centre.name)

    axes.set(xlabel=f"ecliptic x ({unit})", ylabel=f"ecliptic y ({unit})")
    _finish(figure, axes)
    return figure


def b_plane_figure(flight: Flight) -> Figure:
    """The aim point as the approaching spacecraft sees it, with T to the right and R down."""
    body, arrival = body_named(flight.body), flight.arrival
    figure = new_figure(f"B-plane at {body.called}", 7.5, 8)
    axes = figure.add_subplot()
    axes.set_title(
        f"periapsis at {nearest_second(arrival.utc)} UTC, altitude "
        f"{arrival.altitude_km:.0f} km, inclination {DEGREES * arrival.inclination_rad:.2f}°, "
        f"v∞ {arrival.v_infinity_km_s:.3f} km/s",
        fontsize=9,
    )
    radius_km = body.equatorial_radius_km
    impact_km = b_for_periapsis_km(FLOATS, body, radius_km, arrival.v_infinity_km_s)
    aim_km = arrival.b_dot_t_km, arrival.b_dot_r_km
    axes.add_patch(
        Circle((0, 0), impact_km, color=FAILURE_COLOUR, alpha=0.12, lw=0, label="impact")
    )
    axes.add_patch(Circle((0, 0), radius_km, color="grey", alpha=0.6, lw=0, label=body.name))
    same = Circle((0, 0), math.hypot(*aim_km), fill=False, ls=":", label="the same altitude")
    axes.add_patch(same)
    axes.plot([0, aim_km[0]], [0, aim_km[1]], color="black", lw=1)
    label = f"B·T {round(aim_km[0])} km, B·R {round(aim_km[1])} km"
    axes.plot(*aim_km, "o", color=BURN_COLOUR, mec="black", label=label)

    reach_km = 1.15 * math.hypot(*aim_km)
    axes.set(xlim=(-reach_km, reach_km), ylim=(reach_km, -reach_km))
    axes.set(xlabel="B·T (km), along the equator", ylabel="B·R (km), towards the south")
    _finish(figure, axes)
    return figure


def _finish(figure: Figure, axes: Axes) -> None:
    axes.set_aspect("equal")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)


def _orbit_km(body: Body, centre: Body, tdb_s: float, ephemeris: Ephemeris) -> Array:
    """A body's osculating orbit, as a kernel may not span a whole revolution."""
    position, velocity = ephemeris.state(body, centre, tdb_s)
    mu = centre.mu_km3_s2 + body.system_mu_km3_s2
    elements: Elements = state_to_elements(State(*position.tolist(), *velocity.tolist()), mu)
    around = replace(elements, true_anomaly_rad=np.linspace(0, math.tau, _POINTS))
    return np.array(elements_to_state(around, mu).position_km)


def _on_the_ecliptic(j2000: Array) -> Array:
    """The ecliptic x and y of vectors that are shaped (3, points)."""
    return np.array(j2000_to_ecliptic(State(*j2000, *j2000)).position_km[:2])
