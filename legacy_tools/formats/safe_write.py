"""Write a set of files so that a failure or an interrupt leaves the earlier ones whole."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from legacy_tools.core.errors import note

from .text import FileError


def write_files(contents: Mapping[Path, Iterable[bytes]], back_up: Collection[Path] = ()) -> None:
    """Write each file from its pieces, which are taken one at a time.

    Each is written beside its place, and none is moved there until all are complete. A link is
    followed, and a file that is replaced keeps its permissions. The files named in `back_up` are
    first kept under a name that is free, with a note.
    """
    places = {path: Path(os.path.realpath(path)) for path in contents}
    drafts: dict[Path, Path] = {}
    try:
        for path, place in places.items():
            _require_replaceable(path, place)
            place.parent.mkdir(parents=True, exist_ok=True)
            draft = drafts[path] = place.with_name(f".{place.name}.{os.getpid()}.part")
            with open(draft, "wb") as file:
                file.writelines(contents[path])
            if place.exists():
                draft.chmod(place.stat().st_mode)
        for path, place in places.items():
            if path in back_up:
                backup = _move_to_backup(place, reserved=places.values())
                shown = backup if path.is_symlink() else path.with_name(backup.name)
                note(f"{path} was not an earlier output of this kind, and is kept as {shown}")
            os.replace(drafts[path], place)
    except OSError as error:
        raise FileError(f"cannot write the file: {error.strerror}", str(path)) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):  # it is in its place, or was never made
                draft.unlink()


def _require_replaceable(path: Path, place: Path) -> None:
    if place.is_file():
        open(place, "ab").close()  # fails if it is read-only or, on Windows, open in a spreadsheet
    elif place.exists() or path.exists():
        raise FileError("cannot write the file: a folder or a device has this name", str(path))


def _move_to_backup(place: Path, reserved: Collection[Path]) -> Path:
    """Rename `a.csv` to the first free one of `a.csv.bak`, `a.csv.2.bak` and so on."""
    for number in count(1):
        backup = place.with_name(place.name + (".bak" if number == 1 else f".{number}.bak"))
        if backup not in reserved and _claim(backup):
            break
    os.replace(place, backup)
    return backup


def _claim(path: Path) -> bool:
    """Create an empty file unless the name is taken, in one step that no other run can split."""
    if os.path.lexists(path):
        return False
    try:
        open(path, "xb").close()
    except FileExistsError:
        return False
    return True
