"""Tell which kind of annotated file some lines are."""

from __future__ import annotations

from legacy_tools.formats.annotated.layout import (
    Kind,
    Lines,
    absent_items,
    is_on_its_lines,
    mentions,
    runs_over,
)
from legacy_tools.formats.text import FileError

from .csystems import input_files as csystems_files
from .hyper_socs import input_file as hyper_socs_file
from .hyperbola import input_file as hyperbola_file

KINDS = (hyperbola_file.KIND, hyper_socs_file.KIND, *csystems_files.KINDS)


def recognise(lines: Lines) -> Kind | None:
    """The kind that the lines or the annotations show, or None where they leave a doubt."""
    text = "\n".join(lines).lower()
    cued = {kind.name: _cues_found(text, kind) for kind in KINDS}
    annotated = _by_annotations(cued)
    fitting = [kind for kind in KINDS if is_on_its_lines(kind, lines)]
    if annotated and (annotated in fitting or not fitting):
        return annotated
    if annotated and cued[annotated.name] == _cue_count(annotated):
        # Lost lines can put one kind's values on the lines of another.
        return None if any(cued[kind.name] > 2 for kind in fitting) else annotated
    if fitting:
        return fitting[0] if len(fitting) == 1 else None
    damaged = [k for k in KINDS if len(absent_items(k, lines)) == 1 and not runs_over(k, lines)]
    return max(damaged, key=lambda kind: len(kind.items), default=None)


def _cue_count(kind: Kind) -> int:
    return sum(bool(item.annotation) for item in kind.items)


def _cues_found(text: str, kind: Kind) -> int:
    return sum(bool(item.annotation) and mentions(text, item) for item in kind.items)


def _by_annotations(cued: dict[str, int]) -> Kind | None:
    likely = [kind for kind in KINDS if cued[kind.name] > 0.6 * _cue_count(kind)]
    best = max(likely, key=lambda kind: cued[kind.name], default=None)
    if best is None:
        return None
    # Equinoctial elements are often annotated in terms of the classical ones.
    twins = [kind for kind in KINDS if kind is not best and kind in csystems_files.ELEMENT_KINDS]
    doubtful = best in csystems_files.ELEMENT_KINDS and cued[twins[0].name] >= 2
    return None if doubtful else best


def refuse_other_kind(name: str, lines: Lines, wanted: Kind) -> None:
    found = recognise(lines)
    if found is not None and found is not wanted:
        raise wrong_kind(name, found, wanted)


def wrong_kind(name: str, found: Kind, wanted: Kind) -> FileError:
    if found.program != wanted.program:
        return FileError(f"this is a {found.name} file: run it with {found.program}", name)
    return FileError(
        f"this is a {found.name} file, and the calculation needs a {wanted.name} file", name
    )
