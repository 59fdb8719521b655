"""Read a sample file in which one value, or its annotation, has been rewritten."""

from support import INPUTS, SAMPLES, heard

from legacy_tools.formats.text import split_lines
from legacy_tools.programs.kinds import read_as


def read_text(text, kind):
    """The values of a file by their names, with its notes and warnings."""
    return heard(lambda: read_as("case", split_lines(text.encode(), "case"), kind).values)


def rewritten(name, value=None, annotation=None):
    """The first sample that has this item, read with another text for its value or annotation."""
    source, kind, item = next(
        (source, kind, item)
        for source, kind in SAMPLES.items()
        for item in kind.items
        if item.name == name
    )
    lines = (INPUTS / source).read_text().split("\n")
    if value is not None:
        lines[item.line - 1] = value
    if annotation is not None:
        above = max(n for n in range(item.line - 1) if lines[n][:1].isalpha())
        lines[above] = annotation
    found = read_text("\n".join(lines), kind)
    return found._replace(result=found.result[name])
