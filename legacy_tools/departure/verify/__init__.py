"""The independent flight that a solution must pass."""
