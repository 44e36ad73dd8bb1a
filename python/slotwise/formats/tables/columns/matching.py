"""Which column of a schema each header means, as far as the values under it agree."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.wording import (
    Words,
    english_words,
    languages_of,
    mentions,
    readings,
)
from slotwise.formats.tables.schema import HOLDS, SCHEMAS, Schema, header_key
from slotwise.formats.tables.vocabulary import LANGUAGES, lexicon

Hits = list[tuple[str, int]]  # Columns, each with the rank of the header among its own.
Samples = Callable[[int], list[str]]

# Headers that any table may have, which stand for its main column only if nothing else does.
GENERIC = ("code", "name", "id", "number")
FILLERS = frozenset({"id", "ids", "name", "names", "code", "codes", "list"})
FILLERS |= {"assigned", "allocated", "meeting", "username", "login"}
OWN_NOUNS = {
    "rooms": {"room"},
    "courses": {"course", "class"},
    "teachers": {"teacher"},
    "enrolments": {"enrolled", "registered", "selected", "chosen", "taken", "elective"},
}
MAY_BE_PROGRAMME = re.compile("(course|curso|corso)(name|code|id)?")
PART_OF_PROGRAMME = re.compile("mod[uo]l|subject|unit|paper|asignatura|materia|insegnament")
COURSE_NUMBER = re.compile(r"(?<!\d)(?!20\d\d)\d\d")  # Two digits or more, but no year of intake.
SMALL_NUMBER = re.compile(r"\d\d?")
EXACT, OTHER_READING, WITHOUT_FILLERS, WEAK = range(4)


class Index:
    """A schema's headers, by their letters and by their words."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.by_key: dict[str, Hits] = defaultdict(list)
        for column in schema.columns:
            for rank, key in enumerate(dict.fromkeys(schema.headers(column))):
                self.by_key[key].append((column, rank))

    @cached_property
    def by_words(self) -> Mapping[Words, Hits]:
        found: dict[Words, dict[str, int]] = defaultdict(dict)
        for column, phrases in self.schema.columns.items():
            for rank, phrase in enumerate(phrases.split(",")):
                found[english_words(phrase)].setdefault(column, rank)
        return {words: list(hits.items()) for words, hits in found.items()}

    def exact(self, text: str) -> Hits:
        key = header_key(text)
        numbered = self.by_key.get(key.rstrip("0123456789"), [])
        return self.by_key.get(key) or [hit for hit in numbered if hit[0] in self.schema.repeated]

    def readings(self, text: str, languages: tuple[str, ...] = LANGUAGES) -> list[Words]:
        """Only a column that repeats is numbered: `Vak 2` is a header, but `Sala 101` a room."""
        found = readings(text, languages)
        if not header_key(text)[-1:].isdigit():
            return found
        repeated = set(self.schema.repeated)
        return [w for w in found if not repeated.isdisjoint(dict(self.by_words.get(w, ())))]

    def translated(self, text: str, languages: tuple[str, ...]) -> Iterator[tuple[int, Words]]:
        """The readings of a header that the schema knows, each with how sure it is."""
        found = self.readings(text, languages)
        for position, words in enumerate(words for words in found if words in self.by_words):
            yield OTHER_READING if position else EXACT, words
        own = OWN_NOUNS.get(self.schema.name, set())
        for words in [left for said in found for left in (said - FILLERS, said - own)]:
            if words in self.by_words and words not in found and words.isdisjoint(GENERIC):
                yield WITHOUT_FILLERS, words


_INDEXES: dict[int, Index] = {}


def index_of(schema: Schema) -> Index:
    return _INDEXES.get(id(schema)) or _INDEXES.setdefault(id(schema), Index(schema))


@lru_cache(maxsize=8192)
def is_header(text: str) -> bool:
    """Whether any table has such a header, in any language."""
    indexes = list(map(index_of, SCHEMAS.values()))
    if any(index.exact(text) for index in indexes):
        return True
    return any(words in index.by_words for index in indexes for words in index.readings(text))


@dataclass(frozen=True, order=True)
class Candidate:
    """A header taken for a column. The least is the best."""

    doubt: int
    rank: int
    translated: bool
    index: int
    column: str
    reading: Words | None


def match_columns(
    texts: Mapping[int, str], schema: Schema, skipped: Sequence[str], samples: Samples
) -> dict[str, list[Candidate]]:
    """The headers for each column that is not `skipped`. One header is read in one way only."""
    offers = defaultdict(list)
    candidates = list(_candidates(texts, schema, samples))
    if schema.name == "cohorts":
        candidates = _with_own_programme(candidates, texts, samples)
    for offer in sorted(_with_programme(candidates, texts, schema, samples)):
        if offer.column not in skipped and _confirmed(offer, texts, schema, samples):
            offers[offer.column].append(offer)
    found: dict[str, list[Candidate]] = {}
    read: dict[int, Words | None] = {}
    for doubt in (EXACT, OTHER_READING, WITHOUT_FILLERS, WEAK):
        for column in (column for column in schema.columns if column not in found):
            free = [
                offer
                for offer in offers.get(column, ())
                if offer.doubt == doubt
                and (doubt == WEAK or read.get(offer.index, offer.reading) == offer.reading)
            ]
            if column == "id" and schema.name in ("rooms", "week"):  # Rather a second name.
                free = [offer for offer in free if offer.index not in read] or free
            best = _best(free, texts, column in schema.repeated) if free else []
            # A header that comes twice, such as `Max students`, depends on the one before it.
            if best and (len(best) == 1 or column in schema.repeated or not best[0].translated):
                found[column] = best
                read.update((offer.index, offer.reading) for offer in best)
    return found


def _candidates(texts: Mapping[int, str], schema: Schema, samples: Samples) -> Iterator[Candidate]:
    index = index_of(schema)
    exact = {at: index.exact(text) for at, text in texts.items()}
    unknown = [text for at, text in texts.items() if not exact[at]]
    languages = languages_of(texts.values()) if unknown else ()
    for at, text in texts.items():
        if len(text) == 1 and languages:  # `T` is a tutorial in English, and theory in Turkish.
            own = text.lower() in lexicon(languages[0]).headers and languages[0] != "en"
            if not own and not exact[at]:
                continue
            exact[at] = [] if own else exact[at]
        meanings: list[tuple[int, Words | None, Hits]] = [(EXACT, None, exact[at])]
        if not exact[at]:
            translated = index.translated(text, languages)
            meanings = [(doubt, words, index.by_words[words]) for doubt, words in translated]
        said = {header_key(text)} if exact[at] else {"".join(w) for w in readings(text, languages)}
        generic = next((word for word in GENERIC if word in said), "")
        for doubt, words, hits in meanings:
            for column, rank in hits:
                weak = generic and column == next(iter(schema.columns))
                yield Candidate(WEAK if weak else doubt, rank, bool(words), at, column, words)
        if schema.name == "courses" and _names_cohorts(at, texts, samples):
            yield Candidate(EXACT, 1000, False, at, "cohort", frozenset({"cohort"}))
        if generic in ("id", "name", "code") and schema.name in ("courses", "teachers"):
            order = 3 if values.are_serial(samples(at)) else ("code", "id", "name").index(generic)
            yield Candidate(WEAK, 1000 + order, False, at, schema.required[0], None)


def _with_programme(
    offers: list[Candidate], texts: Mapping[int, str], schema: Schema, samples: Samples
) -> list[Candidate]:
    """Beside a `Module` with more different values, a `Course` is the programme or its year."""
    courses = [offer for offer in offers if offer.column == "course" and offer.doubt != WEAK]
    wide = {o.index for o in courses if MAY_BE_PROGRAMME.fullmatch(header_key(texts[o.index]))}
    narrow = [
        len(set(samples(o.index)))
        for o in courses
        if wide and o.index not in wide and PART_OF_PROGRAMME.search(header_key(texts[o.index]))
    ]
    for at in sorted(wide) if narrow else ():
        seen = samples(at)
        if len(set(seen)) < max(narrow) and not values.mostly(COURSE_NUMBER.search, seen, 0.5):
            offers = [offer for offer in offers if offer.index != at]
            column = "year" if values.mostly(lambda cell: cell[0].isdigit(), seen) else "programme"
            if column in schema.columns:
                offers.append(Candidate(OTHER_READING, 1000, False, at, column, None))
    return offers


def _with_own_programme(
    offers: list[Candidate], texts: Mapping[int, str], samples: Samples
) -> list[Candidate]:
    """If each cohort has one row, the small number under `Course` is that of its programme."""
    names = [samples(offer.index) for offer in offers if offer.column in ("cohort", "id")]
    if any(len(set(seen)) < len(seen) for seen in names):
        return offers
    return [
        replace(offer, column="programme", rank=1000)
        if offer.column == "courses"
        and MAY_BE_PROGRAMME.fullmatch(header_key(texts[offer.index]).removeprefix("id"))
        and values.mostly(SMALL_NUMBER.fullmatch, samples(offer.index), 1)
        else offer
        for offer in offers
    ]


def _names_cohorts(at: int, texts: Mapping[int, str], samples: Samples) -> bool:
    """Beside a subject, a `Class` that has several rows is the students who take them."""
    if header_key(texts[at]) not in ("class", "classes", "classid", "classname"):
        return False
    subjects = [samples(i) for i in texts if {"course", "subject"} & mentions(texts[i]) and i != at]
    return any(
        len(set(zip(samples(at), each, strict=False))) > len(set(samples(at))) for each in subjects
    )


def _best(offers: list[Candidate], texts: Mapping[int, str], repeated: bool) -> list[Candidate]:
    """The offers under the best header. Numbered ones beat a lone one of another name."""
    alike: dict[str, dict[int, Candidate]] = defaultdict(dict)
    for offer in offers:
        key = header_key(texts[offer.index])
        alike[key.rstrip("0123456789") if repeated else key].setdefault(offer.index, offer)
    best = max(alike.values(), key=lambda each: repeated and len(each) > 1)
    return [best[at] for at in sorted(best)]


def _confirmed(
    offer: Candidate, texts: Mapping[int, str], schema: Schema, samples: Samples
) -> bool:
    """Whether the values allow it. Under a column's own name, wrong values are errors instead."""
    text, column = texts[offer.index], offer.column
    key = header_key(text)
    if key == header_key(column) or not (seen := samples(offer.index)):
        return True
    holds = HOLDS.get(column)
    if holds in ("count", "length", "clock"):
        words = ("noon", "midday", "midnight") if holds == "clock" else ()
        return any(cell.lower() in words or any(map(str.isdigit, cell)) for cell in seen)
    if key == "tag":  # German for a day, and English for a label.
        firsts = [re.split(r"\W", cell)[0] for cell in seen]
        return values.mostly(lambda word: values.is_day(word) or word.isdecimal(), firsts)
    if key == "faculty" and holds == "people":
        crowded = len(seen) > 10 * len(set(seen))
        return values.are_people(seen) or not (crowded or values.are_fields(seen))
    if column == "student" and values.mostly(values.is_count, seen, 1):
        return not _counts_students(text, offer.index, texts, samples)
    if key == "subject" and schema.name == "courses" and len(set(seen)) < len(seen):
        # The subject is a field of study if the code or the name tells the rows apart.
        others = (samples(at) for at in texts if header_key(texts[at]) in ("code", "name"))
        return not any(len(set(other)) == len(other) >= len(seen) for other in others)
    return True


def _counts_students(text: str, at: int, texts: Mapping[int, str], samples: Samples) -> bool:
    """Whether numbers under `Students` are head counts: then no course comes twice."""
    if "students" not in mentions(text) or not mentions(text).isdisjoint(("id", "code")):
        return False
    courses = [samples(i) for i in texts if i != at and "course" in mentions(texts[i])]
    if any(len(set(course)) < len(course) for course in courses):
        teaching = any("teacher" in mentions(t) or "faculty" in mentions(t) for t in texts.values())
        return teaching and values.are_head_counts(samples(at))
    return bool(courses) and not values.are_serial(samples(at))
