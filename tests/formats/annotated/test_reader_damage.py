"""Delete, double, swap and mistype lines: the outcome is a refusal, or what the file states.

Each line carries the name of the item that it holds, so the test knows what a damaged file
states without asking the reader.
"""

import random
import re
import warnings

import pytest
from support import INPUTS, SAMPLES

from legacy_tools import InputError
from legacy_tools.programs.kinds import read_as

UNUSED = "SOCOUT string"


def outcome(lines, kind):
    """The values, or None for a refusal, which has to give a line or the file's real kind."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            values = read_as("case", [text for text, _ in lines], kind).values
        except InputError as error:
            assert re.match(r"case:\d+: |case: this is a", str(error))
            return None
    return {name: value for name, value in values.items() if name != UNUSED}


def stated(lines, kind):
    """The value lines in their order, taken as the items in theirs."""
    items = [item for item in kind.items if not item.find]
    texts = [text for text, name in lines if name in {item.name for item in items}]
    try:
        pairs = zip(items, texts, strict=True)
        return {item.name: item.field.interpret(text).value for item, text in pairs}
    except ValueError:
        return None


@pytest.fixture(params=[(s, squeezed) for s in SAMPLES for squeezed in (False, True)], ids=str)
def sample(request):
    """A file on its documented lines, or as pasted without its blank ones."""
    source, squeezed = request.param
    kind = SAMPLES[source]
    names = {item.line: item.name for item in kind.items}
    texts = (INPUTS / source).read_text().splitlines()
    lines = [(text, names.get(n)) for n, text in enumerate(texts, 1) if text or not squeezed]
    return lines, kind, outcome(lines, kind)


def test_deleting_any_line(sample):
    lines, kind, clean = sample
    for index, (text, name) in enumerate(lines):
        found = outcome(lines[:index] + lines[index + 1 :], kind)
        if name and name != UNUSED:
            assert found is None, text
        else:
            assert found == clean or (found is None and text.strip("-*")), text


def test_doubling_any_line(sample):
    lines, kind, clean = sample
    for index, (text, name) in enumerate(lines):
        found = outcome(lines[: index + 1] + lines[index:], kind)
        assert found == clean or (found is None and text.strip("-*")), (text, name)


def test_swapping_lines(sample):
    lines, kind, clean = sample
    draw = random.Random(1)
    pairs = [(index, index + 1) for index in range(len(lines) - 1)]
    pairs += [draw.sample(range(len(lines)), 2) for _ in range(250)]
    for first, second in pairs:
        swapped = list(lines)
        swapped[first], swapped[second] = lines[second], lines[first]
        if (found := outcome(swapped, kind)) not in (None, clean):
            moved = {name.split()[-1] for name in found if found[name] != clean[name]}
            within_a_vector = moved in ({"position"}, {"velocity"}) and kind.name == "state vector"
            both_values = lines[first][1] and lines[second][1]
            assert both_values or within_a_vector, (lines[first], lines[second])
            if (in_order := stated(swapped, kind)) and len(in_order) == len(found):
                assert found == in_order


def test_mistyping_any_value(sample):
    lines, kind, _ = sample
    draw, numeric = random.Random(2), {item.name for item in kind.items if not item.find}
    for index, (text, name) in enumerate(lines):
        for _ in range(12 if name in numeric else 0):
            place = draw.randrange(len(text))
            typo = text[:place] + draw.choice("Olx$?'") + text[place + draw.randrange(2) :]
            damaged = [*lines[:index], (typo, name), *lines[index + 1 :]]
            assert outcome(damaged, kind) is None, typo


def test_a_lost_value_is_not_made_up_for_by_a_doubled_one(sample):
    lines, kind, clean = sample
    draw = random.Random(3)
    annotated = {item.name for item in kind.items if item.annotation and not item.find}
    places = [n for n, (_, name) in enumerate(lines) if name in annotated]
    for _ in range(40):
        lost, doubled = draw.sample(places, 2)
        damaged = [
            line for n, line in enumerate(lines) for _ in range((n != lost) + (n == doubled))
        ]
        assert outcome(damaged, kind) in (None, clean), (lines[lost], lines[doubled])
