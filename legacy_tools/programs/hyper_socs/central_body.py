"""The body that a run's constants describe, and what cannot be done unless it is the Earth."""

from __future__ import annotations

import math

from click import UsageError

from legacy_tools.cli.options import constants_from
from legacy_tools.core.constants import FULL_MODEL, HYPER_SOCS, Constants
from legacy_tools.core.errors import warn
from legacy_tools.core.solar_system.bodies import EARTH, body_with

from .options import Options


def constants_of(options: Options) -> Constants:
    """The constants of `--constants`, once the other options are known to hold for their body."""
    if options.full_model_option:
        constants = FULL_MODEL
    else:
        unused = ("omega",) if options.site else ("flat", "omega")
        constants = constants_from(options.constants, HYPER_SOCS, unused)
    body = body_with(constants.mu_km3_s2)
    turns_as_the_earth = math.isclose(
        constants.rotation_rad_s, HYPER_SOCS.rotation_rad_s, rel_tol=1e-3
    )
    if options.site and not (body is EARTH and turns_as_the_earth):
        name = "omega" if body is EARTH else "mu"
        raise UsageError(
            f"--site needs the Earth, and the {name} of --constants is not the Earth's"
        )
    if options.oem and body is None:
        raise UsageError("--oem must name its centre, and the mu of --constants is no known body's")
    if options.oem and body and body is not EARTH and "--frame" not in options.given:
        warn(
            f"the states are on the equator of {body.name}, and the ephemeris labels them "
            f"{options.frame.name}: name their frame with --frame"
        )
    if body and (options.max_apogee or 0) > body.sphere_of_influence_km:
        warn(
            f"--max-apogee, {options.max_apogee:.6g} km, is beyond the sphere of influence, "
            f"{body.sphere_of_influence_km:.6g} km: is it in metres (m)?"
        )
    return constants
