"""The inputs of one run."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.formats.sources.recognition import Source


class Sources:
    """The inputs of one run by name. All are recognised first, as tables decide the output's form.

    An annotated file is then opened again in its turn, so that thousands take no more memory than
    one.
    """

    def __init__(self, names: Sequence[str]) -> None:
        recognised = map(Source, dict.fromkeys(names))
        self._kept = {each.name: each for each in recognised if not each.is_annotated_file}
        self.tables = [source for source in self._kept.values() if source.has_rows]

    def __getitem__(self, name: str) -> Source:
        return self._kept.get(name) or Source(name, known_as_annotated=True)
