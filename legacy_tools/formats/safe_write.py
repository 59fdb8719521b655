"""Write a set of files so that a failure or an interrupt leaves the earlier ones whole."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from .text import FileError


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Each is written beside its place, and none is moved there until all are complete."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    written: list[Path] = []
    try:
        for path, draft in drafts.items():
            if path.is_dir():
                raise FileError("cannot write the file: a folder has this name", str(path))
            path.parent.mkdir(parents=True, exist_ok=True)
            with open(draft, "wb") as file:
                written.append(draft)
                content = contents[path]
                file.write(content.encode("utf-8") if isinstance(content, str) else content)
        for path, draft in drafts.items():
            os.replace(draft, path)
    except OSError as error:
        raise FileError(f"cannot write the file: {error.strerror}", str(path)) from None
    finally:
        for draft in written:
            draft.unlink(missing_ok=True)
