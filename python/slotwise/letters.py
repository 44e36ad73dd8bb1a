"""Comparing words whatever their case and accents."""

import unicodedata

# Letters that Unicode does not take apart into a plain letter and a mark.
_UNMARKED = str.maketrans("\u0131\u0142\u00f8\u0111", "ilod")


def plain(text: str) -> str:
    """Text in lower case and without accents: `Çarşamba` is `carsamba`."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_UNMARKED)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
