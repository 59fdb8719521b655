"""The kinds of annotated file of all three programs, so that each can name another's file."""

from __future__ import annotations

from legacy_tools.formats.annotated.layout import Kind, Lines
from legacy_tools.formats.annotated.reader import read
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.text import FileError
from legacy_tools.formats.values import shortened


def recognise(lines: Lines) -> Kind | None:
    """The kind that the lines or the annotations show, or None where they leave a doubt."""
    # A program that reads a usual file of its own is spared the load of the others' layouts.
    from legacy_tools.formats.annotated import recognition

    from .csystems import input_files as csystems_files

    lines = list(map(shortened, lines))
    if kind := recognition.evident_kind(lines, csystems_files.KINDS):
        return kind

    from .hyper_socs import input_file as hyper_socs_file
    from .hyperbola import input_file as hyperbola_file

    kinds = (hyperbola_file.KIND, hyper_socs_file.KIND, *csystems_files.KINDS)
    # Equinoctial elements are often annotated in terms of the classical ones.
    twins = (csystems_files.ELEMENTS, csystems_files.EQUINOCTIAL)
    return recognition.recognise(lines, kinds, twins)


def read_as(name: str, lines: Lines, kind: Kind) -> Reading:
    """Read a file as one kind. A file that is of another kind is refused as such."""

    def refuse_other_kind() -> None:
        found = recognise(lines)
        if found is not None and found.name != kind.name:
            raise wrong_kind(name, found, kind)

    return read(name, lines, kind, refuse_other_kind)


def wrong_kind(name: str, found: Kind, wanted: Kind) -> FileError:
    """The error for a file of one kind where another is needed."""
    if found.program != wanted.program:
        return FileError(f"this is a {found.name} file: run it with {found.program}", name)
    return FileError(
        f"this is a {found.name} file, and the calculation needs a {wanted.name} file", name
    )
