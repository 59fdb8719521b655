"""The optimiser's log: three topics, each with the output levels of the hyper_socs manual."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

Topic = Literal["nlp", "control", "ode"]
Log = Callable[[Topic, int, str], None]
"""Takes a topic, the least output level at which the line shows, and the line."""

TERSE, STANDARD, INTERPRETIVE, DIAGNOSTIC = 2, 3, 4, 5
