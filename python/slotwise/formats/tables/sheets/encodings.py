"""Guessing the code page of text that is not Unicode."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import decode, read_bytes

# In order of likelihood, which settles ties.
LATIN_PAGES = {
    "cp1252": "Windows-1252",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1250": "Windows-1250 (Central European)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850",
    "cp1257": "Windows-1257 (Baltic)",
}
OTHER_PAGES = (
    *("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866"),
    *("gb18030", "big5", "cp932", "cp949"),
)
# The accented letters of the languages that the Latin pages were made for.
ALPHABETS = (
    *("äöüßéè", "àâæçéèêëîïôœùûü", "áéíñóúüç", "áàâãçéêíóôõúü", "àèéìòóù", "åäöæøé", "áéëïöüèó"),
    *("çğıöşüâîû", "ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("ąčęėįšųūž", "āčēģīķļņšūž"),
)
RARE_LETTERS = "źďťľœûìùÿ"
PUNCTUATION = "\xa0\u2013\u2014\u2018\u2019\u201c\u201d\u201e\u2026\u20ac°ºª«»·§¿¡"
ELISION = re.compile(r"^\w{1,2}\u2019\w|^(?i:dell|all|nell|qu)\u2019|\u2019(s|t|n[ia]n|[dt][ae])$")
HIGH_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
HIGH_RUN = re.compile(rb"[\x80-\xff]{3,}")
UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
MAX_SAMPLE = 2**18
FELLOWS_SAY = 0.3  # How much the other files count beside the one in hand.


class Guesser:
    """Guesses for `paths`, files from one source. A few words mislead, so the others have a say."""

    def __init__(self, paths: Sequence[Path] = ()) -> None:
        self._paths = paths
        self._shared_oddness = cache(lambda page: _oddness(HIGH_WORD.findall(self._sample), page))

    def __call__(self, data: bytes) -> str | None:
        """The likeliest code page, if any."""
        own = _high_lines(data)
        words = HIGH_WORD.findall(own)
        if b"\0" in data or any(map(_is_utf8, words)):
            return None  # Part of it is Unicode, so no code page reads it all.
        high = sum(byte > 0x7F for word in words for byte in word)
        if 2 * sum(map(len, HIGH_RUN.findall(own))) > high > 3:
            return _detected(self._sample or own, data) or _detected(own, data)
        # A detector cannot tell Latin pages apart by a handful of names, but spelling can.
        return min(
            (page for page in LATIN_PAGES if _decodes(data, page)),
            key=lambda page: (
                _oddness(words, page) + min(FELLOWS_SAY * self._shared_oddness(page), 1)
            ),
        )

    @cached_property
    def _sample(self) -> bytes:
        return _high_lines(b"\n".join(map(_unless_unicode, self._paths)))


def _unless_unicode(path: Path) -> bytes:
    data = b""
    try:
        decode(data := read_bytes(path), path)
    except InputError:
        return _high_lines(data)
    return b""


def _high_lines(data: bytes) -> bytes:
    lines = b"\n".join(dict.fromkeys(line for line in data.splitlines() if not line.isascii()))
    return lines if len(lines) <= MAX_SAMPLE else lines[:MAX_SAMPLE].rsplit(b"\n", 1)[0]


def _is_utf8(word: bytes) -> bool:
    return len(word) > 3 and bool(UTF8_LETTER.search(word)) and _decodes(word, "utf-8")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _oddness(words: Iterable[bytes], page: str) -> float:
    """How unlike real words these are in a code page."""
    odd = 0.0
    letters: Counter[str] = Counter()
    for word in (word.decode(page, "replace") for word in dict.fromkeys(words)):
        signs = (sign for sign in word.replace("\u0130", "\u0131") if sign not in PUNCTUATION)
        own = [sign.lower() for sign in signs if sign.isalpha() and not sign.isascii()]
        letters.update(own)
        odd += 2 * (not any(set(own) <= set(alphabet) for alphabet in ALPHABETS))
        for before, sign, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
            inside = before.isalpha() and after.isalpha()
            if sign in PUNCTUATION:
                odd += 2 * (inside and sign not in "\xa0\u2013" and not ELISION.search(word))
            elif not sign.isascii():
                odd += 2 * (not sign.isalpha() or (sign.isupper() and before.islower()))
                odd += sign.islower() and before.isupper() and after.isupper()
    foreign = min(sum(n for c, n in letters.items() if c not in each) for each in ALPHABETS)
    return odd + (foreign + sum(letters[letter] for letter in RARE_LETTERS)) / 2


def _detected(sample: bytes, data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(OTHER_PAGES))
    return next((match.encoding for match in matches if _decodes(data, match.encoding)), None)
