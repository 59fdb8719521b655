"""The doubts that `core.plausibility` holds."""

from legacy_tools.core.plausibility import doubt_c3, doubt_distance

__all__ = ["doubt_c3", "doubt_distance"]
