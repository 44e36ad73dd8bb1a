"""A FET file's XML, and values from it, with errors that name the file and the line."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from contextlib import contextmanager
from itertools import chain
from xml.etree.ElementTree import Element, ParseError, fromstring

from slotwise.errors import InputError
from slotwise.files import AnyPath, decode
from slotwise.formats import xml_tree
from slotwise.limits import require_within

__all__ = ["CONSTRAINT_LISTS", "Document", "Element"]

CONSTRAINT_LISTS = ("Time_Constraints_List", "Space_Constraints_List")
# Before version 6, each mode was a program of its own, with its own ending to the version.
CUSTOM_VERSIONS = {
    "algeria": "Mornings_Afternoons",
    "morocco": "Mornings_Afternoons",
    "ma": "Mornings_Afternoons",
    "bp": "Block_Planning",
    "mathmake": "Terms",
}
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
NO_RULE = {"Name", "Long_Name", "Code", "Comments", "Number"}
# By path, the elements that we know there. Any other might state a rule.
CONTENTS = {
    ".": {
        *("Mode", "Institution_Name", "Days_List", "Hours_List", "Subjects_List", "Teachers_List"),
        *("Activity_Tags_List", "Students_List", "Activities_List", "Buildings_List", "Rooms_List"),
        *("Timetable_Generation_Options_List", *CONSTRAINT_LISTS),
    },
    "Days_List": {"Day"},
    "Hours_List": {"Hour"},
    "Activities_List": {"Activity"},
    "Activities_List/Activity": {
        *("Id", "Activity_Group_Id", "Active", "Subject", "Activity_Tag", "Teacher", "Students"),
        *("Duration", "Total_Duration", "Number_Of_Students"),
    },
    "Rooms_List/Room": {"Building", "Capacity", "Virtual", "Set_of_Real_Rooms"},
}


class Document:
    """A parsed file.

    The tree is the standard library's, which is built four times as fast as one with line numbers.
    That one is built only for an error, and to refuse entities.

    Attributes:
        content, source: The file as bytes, and as text.
    """

    def __init__(self, content: bytes, path: AnyPath) -> None:
        self.content, self.path = content, path
        with self.explaining():
            require_within("XML elements", content.count(b"<") - content.count(b"</"))
        self.source = decode(content, path)
        if "<!DOCTYPE" in self.source:
            xml_tree.parse_xml(content, path)
        try:
            self._root = fromstring(self.source)
        except ParseError as error:
            xml_tree.parse_xml(content, path)
            raise InputError(f"{path}, line {error.position[0]}: not valid XML") from None
        if self._root.tag != "fet":
            raise self.error(
                self._root, f"a FET file starts with <fet>, not <{self._root.tag:.40}>"
            )

    @property
    def mode(self) -> str:
        """FET's name for the file's mode; empty for the official one."""
        mode = self.text(self._root, "Mode", default="").strip()
        if not mode and (custom := re.search("-([a-z]+)", self._root.get("version", "").lower())):
            mode = CUSTOM_VERSIONS.get(custom[1], "" if custom[1] == "snapshot" else custom[1])
        return "" if mode == "Official" else mode[:40]

    def strangers(self) -> Counter[str]:
        """The elements outside the constraints that we do not know, each with its count."""
        return Counter(
            f"<{child.tag}> in <{parent.tag}>"
            for path, known in CONTENTS.items()
            for parent in self._root.findall(path)
            for child in parent
            if not (child.tag in known or child.tag in NO_RULE or is_tally(child.tag))
        )

    def listed(self, section: str, tag: str = "*") -> list[Element]:
        """The entries of one of the file's lists."""
        return self._root.findall(f"{section}/{tag}")

    def names(self, section: str, tag: str) -> dict[str, int]:
        """The position of each name in a list. Early versions list days and hours as bare names."""
        entries = self.listed(section, tag) or self.listed(section, "Name")
        positions: dict[str, int] = {}
        for entry in entries:
            name = (entry.text or "") if entry.tag == "Name" else self.text(entry, "Name")
            if name in positions:
                raise self.error(entry, f"<{section}> has {name!r:.80} twice")
            positions[name] = len(positions)
        return positions

    def text(self, element: Element, field: str, default: str | None = None) -> str:
        """The text of a field, which must be there unless there is a default."""
        found = self._field(element, field, required=default is None)
        return (default or "") if found is None else (found.text or "")

    def whole(
        self,
        element: Element,
        field: str,
        low: int = 0,
        high: int = 2**31,
        default: int | None = None,
    ) -> int:
        """The number in a field, which must be there unless there is a default."""
        found = self._field(element, field, required=default is None)
        return (default or 0) if found is None else self.number(found, low, high)

    def number(self, element: Element, low: int = 0, high: int = 2**31) -> int:
        """The whole number that an element holds."""
        text = (element.text or "").strip()
        if text.isdecimal() and len(text) < 20 and low <= int(text) <= high:
            return int(text)
        fault = f"must be a whole number from {low:,} to {high:,}, not {text!r:.40}"
        raise self.error(element, f"<{element.tag}> {fault}")

    def flag(self, element: Element, field: str, *, default: bool) -> bool:
        """A field that is true or false."""
        found = self._field(element, field, required=False)
        if found is None:
            return default
        text = (found.text or "").strip().lower()
        if text not in FLAGS:
            raise self.error(found, f"<{field}> must be true or false, not {text!r:.40}")
        return FLAGS[text]

    def known(
        self, element: Element, field: str, known: Container[str], noun: str
    ) -> tuple[str, ...]:
        """The names in a repeated field, once each. An empty one names nothing."""
        names = {each.text or "": each for each in element.findall(field)}
        for name, each in names.items():
            if name and name not in known:
                raise self.error(each, f"the file lists no {noun} {name!r:.80}")
        return tuple(name for name in names if name in known)

    def error(self, element: Element, fault: str) -> InputError:
        """An error at an element's line."""
        numbered = _in_order(xml_tree.parse_xml(self.content, self.path))
        pairs = zip(self._root.iter(), numbered, strict=True)
        line = next(twin.line for each, twin in pairs if each is element)
        return InputError(f"{self.path}, line {line}: {fault}")

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Put the file's name before an error of the model's."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None

    def _field(self, element: Element, field: str, *, required: bool) -> Element | None:
        found = element.findall(field)
        if len(found) > 1:
            raise self.error(found[1], f"<{element.tag}> has a second <{field}>")
        if required and not found:
            raise self.error(element, f"<{element.tag}> has no <{field}>")
        return found[0] if found else None


def is_tally(tag: str) -> bool:
    """Whether an element only counts those that follow it."""
    return tag.startswith("Number_of_")


def _in_order(element: xml_tree.Element) -> Iterator[xml_tree.Element]:
    return chain([element], chain.from_iterable(map(_in_order, element)))
