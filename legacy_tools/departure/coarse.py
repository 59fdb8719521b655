"""From an impulse to the optimum on a coarse mesh, by lowering the thrust to the real one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import product
from typing import Literal, NamedTuple

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import FLOATS, Array, centred
from legacy_tools.core.orbits.impulse_search import Impulse, lowest_radius_ahead
from legacy_tools.core.orbits.park_orbit import is_circular, is_equatorial
from legacy_tools.core.orbits.state import Orbit
from legacy_tools.optimal_control.path import subdivided
from legacy_tools.optimal_control.schemes import COMPRESSED

from .altitude_floor import AltitudeFloor
from .canonical import Canonical
from .constraints import (
    ApogeeLimit,
    AsymptoteConstraint,
    DurationBounds,
    ForwardThrust,
    NearPerigee,
    OneBurnPerRevolution,
    ParkOrbitConstraint,
    PlacedBurns,
)
from .continuation import coarse_meshes, continued, is_near, is_plausible
from .guess import SpreadImpulse, shortest_burn, with_a_burn_before
from .phases import Plan
from .problem import MASS_FLOOR, delta_v_of
from .runner import LimitError, Runner
from .starts import MERGING_RAD, has_free_plane, merging_raan
from .transcription import Constraint, Task

_FIRST_ARC_RAD = 1.0
"""The longest burn for which the impulse is a good enough guess."""

_NEAR_POLE_RAD = math.radians(60)

_NEAR_PERIGEE_RATIO = 4.0
"""A burn may be this many perigee radii out, or as far out as a single burn could be."""

_APOGEE_MARGIN = 3e-8
"""The error of a flown apogee grows as its square. This keeps it on the right side of its limit."""

_Solver = Callable[[Task, Plan, list[Array]], Plan | None]


class Optimum(NamedTuple):
    """A task, and the plan that solves it."""

    task: Task
    plan: Plan


def coarse_task(problem: Canonical) -> Task:
    """The departure without its floor, its bounds on the duration and its final coast.

    The scheme is the one that most departures end with, so that its derivatives serve twice.
    """
    departure, park, target = problem.departure, problem.park, problem.target
    constraints: list[Constraint] = [
        ParkOrbitConstraint(park.eccentricity, park.inclination_rad),
        AsymptoteConstraint(target.v_infinity_km_s, target.dla_rad),
    ]
    if departure.steering == "fixed":
        constraints.append(ForwardThrust())
    if departure.burns > 1:
        constraints.append(OneBurnPerRevolution())
        park_ratio = (1 + park.eccentricity) / (1 - park.eccentricity)
        constraints.append(NearPerigee(max(_NEAR_PERIGEE_RATIO, 1.05 * park_ratio)))
        apogee = problem.radius_at(departure.max_apogee_km)
        constraints.append(ApogeeLimit(apogee - _APOGEE_MARGIN * apogee**2))
        constraints.append(DurationBounds(shortest_burn(departure)))
    return Task(
        COMPRESSED,
        problem.model,
        tuple(constraints),
        fixed_attitude=departure.steering == "fixed",
        free_angle=_free_angle(problem),
        argper_is_free=problem.held_argper is None and not is_circular(park),
    )


def _free_angle(problem: Canonical) -> Literal["raan", "rla"] | None:
    if problem.held_raan is not None or is_equatorial(problem.park):
        return None
    is_near_pole = min(abs(problem.target.dla_rad), problem.park.inclination_rad) > _NEAR_POLE_RAD
    return "rla" if is_near_pole else "raan"


def from_impulse(runner: Runner, impulse: Impulse) -> Optimum:
    """The coarse optimum on this impulse's branch."""
    newton = runner.by_newton if runner.problem.departure.burns == 1 else runner.by_patient_newton
    return _by_lowering_thrust(runner, impulse, product((newton, runner.by_ipopt), (1, 1 / 4)))


def from_shorter_burns(runner: Runner, impulse: Impulse, share: float) -> Optimum:
    """Another start for burns that turn the plane, whose optimum depends on the first thrust.

    The first burns have this share of the length that `from_impulse` tries first.
    """
    return _by_lowering_thrust(runner, impulse, [(runner.by_patient_newton, share)])


def _by_lowering_thrust(
    runner: Runner, impulse: Impulse, attempts: Iterable[tuple[_Solver, float]]
) -> Optimum:
    """The optimum that the first successful attempt leads to.

    An attempt is a solver, and the length of its burns as a share of the longest that the impulse
    is a good guess for.
    """
    problem = runner.problem
    task, spread = _task_for(problem, impulse), SpreadImpulse(problem, impulse)

    def task_at(progress: float) -> Task:
        """At progress 0 the thrust is infinite, and at 1 it is the real one."""
        inverse_acceleration = progress * problem.model.inverse_acceleration
        return replace(task, model=task.model._replace(inverse_acceleration=inverse_acceleration))

    longest = min(1.0, _FIRST_ARC_RAD / spread.longest_arc())
    for solve, share in attempts:
        progress = share * longest
        guess = spread.plan(task_at(progress).model)
        plan = solve(task_at(progress), guess, guess.meshes)
        if plan and is_plausible(plan, guess):
            plan = continued(runner, "thrust", plan, progress, task_at)
            return Optimum(task, _on_own_side(runner, task, plan, impulse))
    raise NoSolutionError("the optimiser found no burn near the impulsive one")


def from_duration(runner: Runner, impulse: Impulse) -> list[Optimum]:
    """A last attempt at a single burn, which finds one optimum or none.

    It is made all at once, at the real thrust and the user's guess for the duration.
    """
    problem, departure = runner.problem, runner.problem.departure
    guess = SpreadImpulse(problem, impulse).plan(problem.model)
    longest_s = (1 - MASS_FLOOR) * departure.mass_kg / departure.flow_kg_s
    if 0 < (departure.duration_guess_s or 0) < longest_s:
        delta_v_km_s = delta_v_of(FLOATS, departure, departure.duration_guess_s or 0.0)
        burn = replace(guess.phases[0], parameters=(0.0, delta_v_km_s / problem.speed_km_s))
        guess = replace(guess, phases=(burn,))
    task = _task_for(problem, impulse)
    plan = runner.by_ipopt(task, guess, [subdivided(mesh, 6) for mesh in guess.meshes])
    return [Optimum(task, plan)] if plan and plan.delta_v > 0 else []


def from_fewer_burns(runner: Runner, fewer: Optimum) -> Optimum:
    """The optimum near that with one burn fewer. It keeps the floor of that one, if any.

    The new burn starts short and in a fixed place. Then it may grow, and at last it may move.
    If the optimiser loses its way, the last stage that it reached stands.
    """
    task, floor = coarse_task(runner.problem), fewer.task.constraint(AltitudeFloor)
    if floor:
        task = task.with_constraint(AltitudeFloor(floor.radius, floor.park_perigee))
    shortest, placed = shortest_burn(runner.problem.departure), fewer.task.constraint(PlacedBurns)
    start = 1 / 32

    def task_at(progress: float) -> Task:
        most = 2 * shortest + (progress - start)
        return task.with_constraint(PlacedBurns(placed.number + 1 if placed else 1, most))

    guess = with_a_burn_before(fewer.plan, shortest)
    first_task = task_at(start)
    plan = runner.by_patient_newton(first_task, guess, guess.meshes)
    plan = plan or runner.by_ipopt(first_task, guess, guess.meshes)
    if plan is None or not is_plausible(plan, guess):
        raise NoSolutionError("the optimiser found no departure near that with one burn fewer")
    best = Optimum(first_task, plan)
    try:
        best = Optimum(task_at(1.0), continued(runner, "the new burn", plan, start, task_at))
    except LimitError:
        raise
    except NoSolutionError:
        pass
    moved = runner.by_patient_newton(task, best.plan, coarse_meshes(best.plan))
    if moved and is_plausible(moved, best.plan) and moved.delta_v < best.plan.delta_v * 1.0001:
        return Optimum(task, moved)
    return best


def from_neighbour(runner: Runner, task: Task, neighbour: Plan) -> Plan | None:
    """The coarse optimum near that of a slightly different task, if there is one."""
    plan = runner.by_newton(task, neighbour, coarse_meshes(neighbour))
    return plan if plan and is_near(plan, neighbour) else None


def _task_for(problem: Canonical, impulse: Impulse) -> Task:
    """A path that dives to a perigee has the floor from the start, or it would sink through it."""
    orbit = Orbit(FLOATS, 1.0, impulse.after.position_km, impulse.after.velocity_km_s)
    task = coarse_task(problem)
    if lowest_radius_ahead(FLOATS, orbit) < 0.98 * orbit.radius:
        return task.with_constraint(AltitudeFloor(problem.safe_radius, problem.park.perigee_km))
    return task


def _on_own_side(runner: Runner, task: Task, plan: Plan, impulse: Impulse) -> Plan:
    """Near the merging of the planes, a burn can slide over to the other opportunity as the thrust
    falls, although the real thrust has an optimum on each side. Look for the one on its own."""
    problem = runner.problem
    wanted = centred(impulse.park.raan_rad - merging_raan(problem))
    reached = centred(plan.raan - merging_raan(problem))
    if not has_free_plane(problem) or abs(wanted) < MERGING_RAD / 2 or wanted * reached > 0:
        return plan
    turn = math.copysign(max(1.5 * abs(reached), 2 * MERGING_RAD), wanted) - reached
    # The true longitude moves by this much if the burn stays where it is while the node turns.
    slip = turn * (1 - math.cos(problem.park.inclination_rad))
    phases = tuple(phase.turned(turn, slip) for phase in plan.phases)
    guess = Plan(phases, plan.raan + turn, plan.argper + slip - turn)
    return from_neighbour(runner, task, guess) or plan
