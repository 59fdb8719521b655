"""The layout of hyper-socs's input file."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.formats import common_fields as common
from legacy_tools.formats.annotated.layout import Item, Kind
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.fields import (
    ANY_NUMBER,
    NOT_NEGATIVE,
    POSITIVE,
    Field,
    Range,
    Rival,
    just_below,
    whole_numbers,
)
from legacy_tools.formats.units import FORCE, MASS, TIME, Unit

from .text_items import SOCOUT, SOLUTION_FILE, find_socout, find_solution_file

STEERING = Field(
    "steering",
    key="steering",
    allowed=whole_numbers(1, 2),
    labels="steering",
    rivals=(Rival("1 for variable attitude", r"\b1 ?(=|for|:) ?variable", r"\b2 ?\S+ ?variable"),),
)
INITIAL_MASS = Field(
    "initial mass",
    key="initial_mass_kg",
    dimension=MASS,
    allowed=POSITIVE,
    labels=r"\bmass\b",
    rivals=(
        Rival(
            "a part of the mass",
            "(propellant|fuel|dry|final|burnout|payload) (mass|weight)",
            unless=r"initial|wet|total|gross|\+|plus|includ| and ",
        ),
    ),
)
THRUST = Field(
    "thrust",
    key="thrust_n",
    dimension=FORCE,
    allowed=POSITIVE,
    labels=r"thrust(?! dur)",
    rivals=(Rival("an acceleration", r"thrust.to.weight|\bt/w\b|(thrust )?acceleration"),),
)
SPECIFIC_IMPULSE = Field(
    "specific impulse",
    key="isp_s",
    dimension=TIME,
    allowed=POSITIVE,
    labels=r"specific impulse|\bisp\b",
    rivals=(Rival("the exhaust velocity", "exhaust"),),
)
DURATION_GUESS = Field(
    "guess for the burn duration", dimension=TIME, allowed=POSITIVE, labels="guess"
)
# "min" alone is a name of this field, so after its value that word need not be the unit.
SHORTEST_DURATION = Field(
    "lower bound on the duration",
    key="min_duration_s",
    dimension=TIME,
    allowed=NOT_NEGATIVE,
    labels="lower|^min$",
)
LONGEST_DURATION = Field(
    "upper bound on the duration",
    key="max_duration_s",
    dimension=TIME,
    allowed=POSITIVE,
    labels="upper",
)

SEMIMAJOR_AXIS = common.SEMIMAJOR_AXIS._replace(key="park_sma_km", allowed=POSITIVE)
ECCENTRICITY = common.ECCENTRICITY._replace(
    key="park_eccentricity",
    allowed=Range("an eccentricity of 0 or more, and below 1", 0, just_below(1)),
)
INCLINATION = common.INCLINATION._replace(
    key="park_inclination_deg",
    allowed=Range("0 or more degrees, and below 180", 0, just_below(180)),
)
ARGUMENT_OF_PERIGEE = common.ARGUMENT_OF_PERIGEE._replace(key="park_argper_deg")
RAAN = common.RAAN._replace(key="park_raan_deg")

C3 = common.C3._replace(allowed=ANY_NUMBER)
RLA, DLA = common.RLA, common.DLA

FINAL_COAST = Field(
    "final coast",
    key="coast_s",
    dimension=TIME,
    allowed=Range("0 to 1e9 s", 0, 1e9),
    labels="coast",
)
GRAVITY_MODEL = Field(
    "gravity model",
    allowed=whole_numbers(1, 2),
    labels="gravity",
    rivals=(Rival("1 for the oblate Earth", r"\b1 ?(=|for|:) ?(oblate|j2)", r"\b1 ?\S+ ?spher"),),
)
OBLATE_EARTH = 2

ROWS = Field(
    "rows of the solution file", allowed=whole_numbers(1, 3), labels="type of comma|rows of the"
)
AT_NODES, AT_POINTS, AT_STEPS = 1, 2, 3
# "h" is the usual symbol of a step, so after its value that letter need not be the hour.
POINTS_OR_STEP = Field(
    "points or time step", dimension=TIME, labels="step size in|points or time|^h$"
)

_TOLERANCE = Range("a tolerance above 0 and below 1", 0, just_below(1), zero=False)
METHOD = Field("collocation method", allowed=whole_numbers(1, 4), labels="collocation")
OBJECTIVE_TOLERANCE = Field("objective tolerance", allowed=_TOLERANCE, labels="objective")
MESH_TOLERANCE = Field("mesh tolerance", allowed=_TOLERANCE, labels="error.*differential|mesh tol")
MOST_REFINEMENTS = Field("limit on mesh refinements", allowed=whole_numbers(0), labels="refinement")
MOST_EVALUATIONS = Field(
    "limit on function evaluations", allowed=whole_numbers(1), labels="evaluations"
)
MOST_ITERATIONS = Field(
    "limit on NLP iterations", allowed=whole_numbers(1), labels="(algorithm|nlp) iterations"
)
NLP_OUTPUT = Field("NLP output", allowed=whole_numbers(1, 5), labels="nlp.*output")
CONTROL_OUTPUT = Field(
    "optimal control output", allowed=whole_numbers(1, 4), labels="control output"
)
ODE_OUTPUT = Field(
    "differential equation output", allowed=whole_numbers(1, 5), labels="equation output"
)

_LEVELS = ("none", "terse", "standard", "interpretive", "diagnostic")
_METHODS = (
    "trapezoidal",
    "separated Hermite-Simpson",
    "compressed Hermite-Simpson",
    "Runge-Kutta 4-stage",
)


def _choice(field: Field, line: int, example: str, choices: Sequence[str]) -> Item:
    """An item whose annotation lists what its numbers mean."""
    listed = [f"{number} = {choice}" for number, choice in enumerate(choices, 1)]
    return Item(field, line, example, annotation="\n".join([field.name, *listed, "-" * 30]))


def _points_or_step(reading: Reading) -> tuple[Field, Unit]:
    """Only a time step has a unit."""
    field = POINTS_OR_STEP if reading[ROWS] == AT_STEPS else POINTS_OR_STEP._replace(dimension=None)
    return field, field.unit


KIND = Kind(
    "finite-burn departure",
    "hyper-socs",
    (
        _choice(STEERING, 12, "2", ("fixed attitude", "variable attitude")),
        Item(INITIAL_MASS, 15, "4000.0"),
        Item(THRUST, 18, "19840.0"),
        Item(SPECIFIC_IMPULSE, 21, "450.0"),
        Item(DURATION_GUESS, 24, "550.0"),
        Item(SHORTEST_DURATION, 27, "1.0"),
        Item(LONGEST_DURATION, 30, "1000.0"),
        Item(SEMIMAJOR_AXIS, 37, "6563.34d0", hint=", of the park orbit"),
        Item(ECCENTRICITY, 40, "0.015"),
        Item(INCLINATION, 43, "28.5d0"),
        Item(ARGUMENT_OF_PERIGEE, 46, "90.0", hint="; used with --hold"),
        Item(RAAN, 49, "0.0d0", hint="; used with --hold"),
        Item(common.TRUE_ANOMALY, 52, "145.0", hint="; only checked"),
        Item(C3, 59, "8.788564d0", hint=", of the departure hyperbola"),
        Item(RLA, 62, "349.68004d0"),
        Item(DLA, 65, "-6.666253d0"),
        Item(FINAL_COAST, 68, "100.0d0", hint="; 0 for none"),
        _choice(GRAVITY_MODEL, 76, "2", ("spherical Earth", "oblate Earth (J2)")),
        _choice(ROWS, 85, "1", ("the mesh's nodes", "a number of points", "a time step")),
        Item(POINTS_OR_STEP, 88, "25", adapt=_points_or_step),
        Item(
            SOLUTION_FILE,
            91,
            "hyper3.csv",
            annotation="name of the solution file",
            find=find_solution_file,
        ),
        _choice(METHOD, 104, "1", _METHODS),
        Item(OBJECTIVE_TOLERANCE, 107, "1.0d-5", hint="relative"),
        Item(MESH_TOLERANCE, 110, "1.0d-7", hint="relative"),
        Item(MOST_REFINEMENTS, 113, "20"),
        Item(MOST_EVALUATIONS, 116, "50000"),
        Item(MOST_ITERATIONS, 119, "10000"),
        _choice(NLP_OUTPUT, 130, "2", _LEVELS),
        _choice(CONTROL_OUTPUT, 140, "1", _LEVELS[:4]),
        _choice(ODE_OUTPUT, 151, "1", _LEVELS),
        Item(SOCOUT, 158, "no", hint="accepted, and not used", find=find_socout),
    ),
)
