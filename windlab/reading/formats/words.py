"""The words of vocabulary/*.yaml, which vocabulary/README.md describes."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import yaml

from windlab.arrays import grouped
from windlab.reading.tables.text import YAML_LOADER, fold

_LETTER = r"[^\W\d_]"
_SIGNS = {"*": "", "_": "[ -/:-@[-`]*", "#": r"\d+", "^": "^", "$": "$"}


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


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Folded, with a space where a capital starts a word within another, as in `AvgWind`."""
    return fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text))


def words(concept: str) -> list[str]:
    return _all().get(concept, [])


def kinds(concept: str) -> list[str]:
    """The keys below a concept, such as each unit below `speed_unit`."""
    return list(dict.fromkeys(n.split(".")[1] for n in _all() if n.startswith(f"{concept}.")))


@cache
def pattern(concept: str) -> re.Pattern[str]:
    """Finds any of a concept's words in folded text."""
    longest_first = sorted(set(words(concept)), key=lambda word: (-len(word), word))
    by_ends = grouped(longest_first, lambda word: (word.startswith("*"), word.endswith("*")))
    options = []
    for (open_start, open_end), own in by_ends.items():
        either = "|".join("".join(_SIGNS.get(s, re.escape(s)) for s in word) for word in own)
        before, after = f"(?<!{_LETTER})" * (not open_start), f"(?!{_LETTER})" * (not open_end)
        options.append(f"{before}(?:{either}){after}")
    return re.compile("|".join(options))


def says(folded: str, *concepts: str) -> bool:
    return any(pattern(concept).search(folded) for concept in concepts)


def without(folded: str, *concepts: str) -> str:
    for concept in concepts:
        folded = pattern(concept).sub(" ", folded)
    return folded
