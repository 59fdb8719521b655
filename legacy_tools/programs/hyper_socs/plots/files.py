"""Figures as files, and the list of those that a departure gets."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

from legacy_tools.departure.solution import FiniteBurn

from ..destinations import Case
from ..saving import OutputFile
from .histories import HISTORIES, history_figure
from .summary import summary_figure
from .view import view_figure

_MAKER = "legacy_tools hyper-socs, for "
_SIGNATURE = re.compile(_MAKER.encode() + rb"(?P<stem>[\w.-]+)")


def departure_figures(solution: FiniteBurn) -> Iterator[tuple[str, Figure]]:
    """Each figure of a departure, with the name that ends its file's name."""
    yield "summary", summary_figure(solution)
    for name, plot in HISTORIES.items():
        yield name, history_figure(solution, plot)
    yield "3d", view_figure(solution)


def figure_file(figure: Figure, path: Path, case: Case) -> OutputFile:
    """A figure in the format of its path's ending. Its metadata name the program and the input."""
    file_format = path.suffix.lstrip(".")
    key = "Software" if file_format == "png" else "Creator"
    content = io.BytesIO()
    metadata = {key: _MAKER + case.label + ";"}
    figure.savefig(content, format=file_format, dpi=130, metadata=metadata)
    return OutputFile(path, _SIGNATURE, [content.getvalue()])
