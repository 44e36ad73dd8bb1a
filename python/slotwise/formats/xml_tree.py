"""XML as a tree whose elements know their lines. No DTD is fetched and no entity expanded."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from xml.parsers import expat

from slotwise.errors import InputError
from slotwise.files import AnyPath, decode, read_bytes
from slotwise.limits import LIMITS, require_within

MAX_DEPTH = 64
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
DECLARED_ENCODING = re.compile(rb"<\?xml[^>]{0,80}encoding\s*=\s*[\"'](?!(?i:utf))([-\w]+)")
OPENING = re.compile(rb"<(?!/)")
ENTITY = r"&(?!(?:amp|lt|gt|quot|apos);|#)"
ENTITY_OR_LITERAL = re.compile(rf"<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|({ENTITY})", re.DOTALL)
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
ESCAPES = {ord(mark): f"&#{ord(mark)};" for mark in '&<>"\t\n\r'}


class Element:
    """A tag. Iterating gives the elements within it. Text between them is not kept.

    Elements with equal attributes share one mapping, which keeps a large file small.
    """

    __slots__ = ("attributes", "children", "line", "tag")

    def __init__(self, tag: str, attributes: Mapping[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.children: list[Element] | None = None

    def __iter__(self) -> Iterator["Element"]:
        return iter(self.children or ())


def read_xml(path: AnyPath) -> Element:
    """The root of a file, which may be gzipped."""
    return parse_xml(read_bytes(path), path)


def parse_xml(data: bytes, path: AnyPath) -> Element:
    """The root of a document. Errors name `path` and the line."""
    require_few_elements(data, path)
    declared = DECLARED_ENCODING.match(data)
    text = decode(data, path, declared[1].decode() if declared else None)
    parser = expat.ParserCreate()
    try:
        root = _tree(parser, text)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code).removesuffix(" found")
        cause = "the file ends too soon" if cause == "no element" else cause
        raise InputError(f"{path}, line {error.lineno}: not valid XML: {cause}") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{path}, line {parser.CurrentLineNumber}: {error}") from None
    # Where a DTD is named, expat silently drops an entity that it does not know.
    if re.search(ENTITY, text):
        for found in ENTITY_OR_LITERAL.finditer(text):
            if found[1]:
                line = text.count("\n", 0, found.start()) + 1
                raise InputError(f"{path}, line {line}: uses an entity; write its text in place")
    return root


def require_few_elements(data: bytes, path: AnyPath) -> None:
    """Refuse, before it is parsed, a document whose tree would fill the memory."""
    try:
        require_within("XML elements", data.count(b"<") - data.count(b"</"))
    except InputError as error:
        beyond = next(islice(OPENING.finditer(data), LIMITS["XML elements"], None))
        line = data.count(b"\n", 0, beyond.start()) + 1
        raise InputError(f"{path}, line {line}: {error}") from None


def quoted(text: str) -> str:
    """Text as an attribute's value, with its quotation marks."""
    if NOT_XML.search(text):
        raise InputError(f"XML cannot hold the control character in {text!r:.80}")
    return f'"{text.translate(ESCAPES)}"'


def _tree(parser: "expat.XMLParserType", text: str) -> Element:
    unclosed = [document := Element("", {}, 0)]
    shared: dict[tuple[str, ...], dict[str, str]] = {}

    def start(tag: str, pairs: list[str]) -> None:
        if (attributes := shared.get(key := tuple(pairs))) is None:
            attributes = shared[key] = dict(zip(key[::2], key[1::2], strict=True))
        element, parent = Element(tag, attributes, parser.CurrentLineNumber), unclosed[-1]
        if parent.children is not None:
            parent.children.append(element)
        elif len(unclosed) <= MAX_DEPTH:
            parent.children = [element]
        else:
            raise InputError(f"elements are nested more than {MAX_DEPTH} deep")
        unclosed.append(element)

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f"declares the entity {name!r:.40}; write its text in place")

    parser.ordered_attributes = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: unclosed.pop()
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text, True)
    finally:
        # It refers to the parser, and that circle would keep the tree in memory.
        parser.StartElementHandler = parser.EndElementHandler = None
    return next(iter(document))
