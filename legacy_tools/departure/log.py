"""What a solve tells as it runs. The log has three topics, with the manual's output levels."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from legacy_tools.core.errors import LegacyToolsWarning, notes_to

Topic = Literal["nlp", "control", "ode"]
Log = Callable[[Topic, int, str], None]
"""Takes a topic, the least output level at which the line shows, and the line."""

TERSE, STANDARD, INTERPRETIVE, DIAGNOSTIC = 2, 3, 4, 5

Progress = Callable[[int, int], None]
"""Takes the steps of a long solve that are done, and the steps in all."""


@contextmanager
def silenced() -> Iterator[None]:
    """Drop the notes and warnings of a trial, which the user does not get as a result."""
    with warnings.catch_warnings(), notes_to(lambda _: None):
        warnings.simplefilter("ignore", LegacyToolsWarning)
        yield
