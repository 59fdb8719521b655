"""Write a set of files so that a failure or an interrupt leaves the earlier ones whole."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from .text import FileError


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Each is written beside its place, and none is moved there until all are complete.

    A link is followed, and a file that is replaced keeps its permissions.
    """
    drafts: dict[Path, tuple[Path, Path]] = {}
    try:
        for path, content in contents.items():
            place = Path(os.path.realpath(path))
            _require_replaceable(path, place)
            place.parent.mkdir(parents=True, exist_ok=True)
            draft = place.with_name(f".{place.name}.{os.getpid()}.part")
            with open(draft, "wb") as file:
                drafts[path] = draft, place
                file.write(content.encode("utf-8") if isinstance(content, str) else content)
            if place.exists():
                draft.chmod(place.stat().st_mode)
        for path in drafts:
            os.replace(*drafts[path])
    except OSError as error:
        raise FileError(f"cannot write the file: {error.strerror}", str(path)) from None
    finally:
        for draft, _ in drafts.values():
            draft.unlink(missing_ok=True)


def _require_replaceable(path: Path, place: Path) -> None:
    if place.is_file():
        open(place, "ab").close()  # fails if it is read-only or, on Windows, open in a spreadsheet
    elif place.exists() or path.exists():
        raise FileError("cannot write the file: a folder or a device has this name", str(path))
