"""The words that tables use, in a file for each language. A file is loaded when first needed.

Each file has three tables, whose values are words between commas:
    headers: For each English word of the schema's headers, the words that mean it. A word that
        stands under several has each meaning, the likeliest first.
    times: For each English word of a written time, the words that mean it.
    cells: Kinds of word that cells hold, such as `yes` or `placeholder`.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from slotwise.letters import plain
from slotwise.weekdays import USUAL_LANGUAGES as LANGUAGES

__all__ = ["LANGUAGES", "Lexicon", "is_word", "lexicon", "word_key", "words_for"]


@dataclass(frozen=True)
class Lexicon:
    """One language's words, by `word_key`.

    Attributes:
        compounds: The language joins words without a space.
    """

    compounds: bool
    headers: Mapping[str, list[str]]
    times: Mapping[str, str]
    cells: Mapping[str, list[str]]


def word_key(text: str) -> str:
    """Letters and digits alone, in lower case and without accents."""
    return re.sub(r"[\W_]+", "", plain(text))


@cache
def lexicon(language: str) -> Lexicon:
    values = tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text("utf-8"))
    headers: dict[str, list[str]] = {}
    for english, words in values["headers"].items():
        for key in _keys(words):
            headers.setdefault(key, []).append(english)
    times = {key: english for english, words in values["times"].items() for key in _keys(words)}
    cells = {kind: _keys(words) for kind, words in values["cells"].items()}
    return Lexicon(values.get("compounds", False), headers, times, cells)


@cache
def words_for(kind: str, languages: tuple[str, ...] = LANGUAGES) -> frozenset[str]:
    """The keys of one kind of word that cells hold."""
    return frozenset(key for each in languages for key in lexicon(each).cells.get(kind, ()))


def is_word(text: str, kind: str) -> bool:
    """Whether a whole cell is such a word in any language."""
    return len(text) < 60 and word_key(text) in words_for(kind)


def _keys(words: str) -> list[str]:
    """Umlauts are also typed as two letters."""
    spelled = words.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    keys = re.sub(r"[^\w,]+", "", plain(words if spelled == words else f"{words},{spelled}"))
    return list(dict.fromkeys(keys.split(",")))
