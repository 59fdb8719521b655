"""What the programs that draw have in common."""

from __future__ import annotations

import io
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def require_matplotlib(program: str) -> None:
    """End the run before any work if matplotlib is missing, and say how to get it."""
    if not find_spec("matplotlib"):
        sys.exit(
            f'{program}: --plot needs matplotlib: run pip install ".[plot]" in a clone of '
            "legacy_tools, or pipx inject legacy_tools matplotlib"
        )


def figure_bytes(figure: Figure, path: Path, maker: str) -> bytes:
    """A figure in the format of its path's ending. Its metadata name its `maker`."""
    file_format = path.suffix.lstrip(".")
    key = "Software" if file_format == "png" else "Creator"
    content = io.BytesIO()
    figure.savefig(content, format=file_format, dpi=130, metadata={key: maker})
    return content.getvalue()
