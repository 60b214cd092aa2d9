"""The words of vocabulary/*.yaml, which vocabulary/README.md describes."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from windlab.reading.tables.text import YAML_LOADER, fold

_LETTER = r"[^\W\d_]"
_SIGNS = {"*": "", "_": r"[\W_]*", "#": r"\d+", "^": "^", "$": "$"}


def _entries(value: Any, concept: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield from ((concept, word) for word in fold(value).split())
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _entries(item, f"{concept}.{key}" if concept else str(key))


@cache
def _all() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for file in sorted((Path(__file__).parent / "vocabulary").glob("*.yaml")):
        for concept, word in _entries(yaml.load(file.read_bytes(), YAML_LOADER), ""):
            found.setdefault(concept, []).append(word)
    return found


def words(concept: str) -> list[str]:
    return _all()[concept]


def kinds(concept: str) -> list[str]:
    """The keys below a concept, such as each unit below `speed_unit`."""
    return [name.partition(".")[2] for name in _all() if name.startswith(f"{concept}.")]


@cache
def pattern(concept: str) -> re.Pattern[str]:
    """Finds any of a concept's words in folded text, the longest first."""

    def expression(word: str) -> str:
        before = "" if word.startswith("*") else f"(?<!{_LETTER})"
        after = "" if word.endswith("*") else f"(?!{_LETTER})"
        return before + "".join(_SIGNS.get(sign, re.escape(sign)) for sign in word) + after

    longest_first = sorted(set(words(concept)), key=lambda word: (-len(word), word))
    return re.compile("|".join(map(expression, longest_first)))


def says(folded: str, concept: str) -> bool:
    return pattern(concept).search(folded) is not None
