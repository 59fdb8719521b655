"""What the programs that draw have in common."""

from __future__ import annotations

import sys
from importlib.util import find_spec


def require_matplotlib(program: str) -> None:
    """End the run before any work if matplotlib is missing, and say how to get it."""
    if not find_spec("matplotlib"):
        sys.exit(
            f'{program}: --plot needs matplotlib: run pip install ".[plot]" in a clone of '
            "legacy_tools, or pipx inject legacy_tools matplotlib"
        )
