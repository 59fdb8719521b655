"""`--columns`: the keys that the user wants printed."""

from __future__ import annotations

from collections.abc import Sequence

import click

from legacy_tools.formats.values import expected

_META_KEY = "legacy_tools.columns"


def keys_in(text: str) -> list[str]:
    """The keys of `KEY,KEY`. One that has a comma of its own is quoted, as in a CSV header."""
    import csv

    keys = [key.strip() for row in csv.reader([" ".join(text.splitlines())]) for key in row]
    if not keys or not all(keys):
        raise expected("keys with commas between them", text)
    return keys


def choose(context: click.Context, _option: click.Parameter, lists: Sequence[list[str]]) -> None:
    """Keep the keys of all the `--columns` options for `chosen_keys`."""
    keys = [key for each in lists for key in each]
    for key in keys:
        if keys.count(key) > 1:
            raise click.BadParameter(f"{key} is named twice")
    context.meta[_META_KEY] = keys


def chosen_keys() -> Sequence[str]:
    """The keys that the running command was asked for. Without `--columns` there are none."""
    context = click.get_current_context(silent=True)
    keys: Sequence[str] = context.meta.get(_META_KEY, ()) if context else ()
    return keys


def refuse_unknown(chosen: Sequence[str], known: Sequence[str]) -> None:
    """Refuse the run if it lacks any of the chosen keys, and name the nearest that it has."""
    if faults := [_no_such_key(key, known) for key in chosen if key not in known]:
        raise click.UsageError("--columns: " + "\n".join(faults))


def _no_such_key(key: str, known: Sequence[str]) -> str:
    from difflib import get_close_matches

    containing = sorted((each for each in known if key.lower() in each.lower()), key=len)
    nearest = list(dict.fromkeys(containing + get_close_matches(key.lower(), known)))[:4]
    offer = f"the nearest are {', '.join(nearest)}" if nearest else f"it has {', '.join(known)}"
    return f'this run has no key "{key}"; {offer}'
