"""Guessing the code page of text that is not Unicode."""

import re
from collections import Counter
from collections.abc import Callable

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
# The accented letters of the languages that those pages were made for.
ALPHABETS = (
    *("äöüßéè", "àâæçéèêëîïôœùûü", "áéíñóúüç", "áàâãçéêíóôõúü", "àèéìòóù", "åäöæøé", "áéëïöüèó"),
    *("çğıöşüâîû", "ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("ąčęėįšųūž", "āčēģīķļņšūž"),
)
PUNCTUATION = (
    "\xa0\u2013\u2014\u2018\u2019\u201c\u201d\u201e\u2026\u20ac\xb0\xba\xaa\xab\xbb\xb7\xa7\xbf\xa1"
)
HIGH_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
HIGH_RUN = re.compile(rb"[\x80-\xff]{3,}")
UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
MAX_SAMPLE = 2**20


def guess_encoding(data: bytes, everything: Callable[[], bytes]) -> str | None:
    """The likeliest code page, if any.

    Args:
        everything: Returns more text from the same source. Detectors go wrong on a few words.
    """
    words = HIGH_WORD.findall(_high_lines(data))
    high = sum(byte > 0x7F for word in words for byte in word)
    if b"\0" in data or any(UTF8_LETTER.search(w) and _decodes(w, "utf-8") for w in words if len(w) > 3):
        return None  # Part of it is UTF-8, so no code page reads it all.
    if 2 * sum(map(len, HIGH_RUN.findall(b" ".join(words)))) > high > 3:
        return _detected(_high_lines(everything()), data)
    # A detector cannot tell Latin pages apart by a handful of names, but spelling can.
    readable = [page for page in LATIN_PAGES if _decodes(data, page)]
    return min(readable, key=lambda page: _oddness({w.decode(page) for w in words}), default=None)


def _high_lines(data: bytes) -> bytes:
    lines = [] if data.isascii() else data.splitlines()
    return b"\n".join(dict.fromkeys(line for line in lines if not line.isascii()))[:MAX_SAMPLE]


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _oddness(words: set[str]) -> float:
    """How unlike any one language's words these are."""
    odd = 0.0
    letters: Counter[str] = Counter()
    for word in words:
        own = [
            c.replace("\u0130", "\u0131").lower() for c in word if not c.isascii() and c.isalpha()
        ]
        own = [letter for letter in own if letter not in PUNCTUATION]
        letters.update(own)
        odd += 2 * (not any(set(own) <= set(alphabet) for alphabet in ALPHABETS))
        for before, sign, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
            if sign.isascii():
                continue
            inside = before.isalpha() and after.isalpha()
            if sign.isalpha():
                odd += 2 * (sign.isupper() and before.islower())
                odd += sign.islower() and before.isupper() and after.isupper()
            else:
                odd += 2 * (sign not in PUNCTUATION or (inside and sign not in "\xa0\u2013\u2019"))
    foreign = min(sum(n for c, n in letters.items() if c not in each) for each in ALPHABETS)
    return odd + foreign / 2


def _detected(sample: bytes, data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    matches = from_bytes(
        sample.rpartition(b"\n")[0] if len(sample) == MAX_SAMPLE else sample,
        cp_isolation=list(OTHER_PAGES),
    )
    return next((match.encoding for match in matches if _decodes(data, match.encoding)), None)
