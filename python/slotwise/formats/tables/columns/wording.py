"""A header in English words, whatever its language, order and abbreviations."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice, product

from slotwise.formats.tables.vocabulary import LANGUAGES, Lexicon, lexicon
from slotwise.letters import plain

Words = frozenset[str]

MAX_LENGTH = 80
MAX_PHRASE = 4
MAX_READINGS = 12
REMARK = re.compile(r"\([^()]*\)|\[[^][]*\]")
CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
GLUE = ("s", "n", "en", "e", "")  # What German and Dutch put between the parts of a compound.


def tokens(header: str, remarks: bool = False) -> list[str]:
    """The words of a header. Numbers are left out, and so are remarks in brackets unless asked."""
    text = header if remarks else REMARK.sub(" ", header)
    return re.findall(r"[^\W\d_]+", plain(CAMEL_CASE.sub(" ", text.replace("#", " num "))))


def english_words(phrase: str) -> Words:
    """The words of one of the schema's headers that carry meaning."""
    small = lexicon("en").headers
    return frozenset(word for word in tokens(phrase) if small.get(word) != [""])


def languages_of(headers: Iterable[str]) -> tuple[str, ...]:
    """The languages, with those first that know the most of these headers."""
    votes = Counter(
        language for header in headers for language in LANGUAGES[1:] if _known(header, language) > 1
    )
    return tuple(sorted(LANGUAGES, key=lambda language: -votes[language]))


@lru_cache(maxsize=8192)
def readings(header: str, languages: tuple[str, ...] = LANGUAGES) -> list[Words]:
    """What a header may say, likeliest first. A word that no language knows stays as it is."""
    if len(header) > MAX_LENGTH:
        return []
    speakers = [each for each in languages if each == "en" or _known(header, each)]
    speakers.sort(key=lambda language: -_known(header, language))
    found = (words for each in speakers for words in _readings(tokens(header), each))
    return list(dict.fromkeys(filter(None, found)))


def mentions(header: str) -> Words:
    """Every English word that a header may hold, in its remarks too."""
    bare = re.sub(r"[][()]", " ", header)
    return frozenset().union(*readings(bare))


@lru_cache(maxsize=8192)
def _known(header: str, language: str) -> int:
    """How many letters of a header are in words of a language. English is never counted."""
    if language == "en" or len(header) > MAX_LENGTH:
        return 0
    words = lexicon(language)
    parts = _parts(tokens(header), words)
    meant = [part for part in parts if words.headers.get(part, [""]) != [""]]
    return sum(len(part) for part in parts if part in words.headers) if meant else 0


def _readings(words: Sequence[str], language: str) -> list[Words]:
    own, english = lexicon(language), lexicon("en").headers
    choices = []
    for part in _parts(words, own):
        if language != "en" and part in own.headers:
            choices.append(own.headers[part])
        elif english.get(part) == [""]:
            continue
        elif part in words:
            choices.append([part, *english.get(part, ())])
        else:
            choices.append(english.get(part, [part]))
    combined = islice(product(*choices), MAX_READINGS)
    return [frozenset(" ".join(meanings).split()) for meanings in combined]


def _parts(words: Sequence[str], known: Lexicon) -> list[str]:
    """The words, with phrases joined and compounds taken apart."""
    parts: list[str] = []
    at = 0
    while at < len(words):
        sizes = range(min(MAX_PHRASE, len(words) - at), 1, -1)
        size = next((n for n in sizes if "".join(words[at : at + n]) in known.headers), 1)
        word = "".join(words[at : at + size])
        parts += (known.compounds and _compound(word, known)) or [word]
        at += size
    return parts


def _compound(word: str, known: Lexicon, depth: int = 3) -> list[str]:
    if word in known.headers or word in ("id", "ids"):
        return [word]
    for cut in range(len(word) - 2, 2, -1) if depth else ():
        if known.headers.get(word[:cut], [""]) != [""]:
            for glue in (glue for glue in GLUE if word.startswith(glue, cut)):
                if rest := _compound(word[cut + len(glue) :], known, depth - 1):
                    return [word[:cut], *rest]
    return []
