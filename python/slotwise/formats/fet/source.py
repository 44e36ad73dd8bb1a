"""The file that a problem was read from, and its lists."""

from slotwise.files import AnyPath
from slotwise.formats.fet.document import Document
from slotwise.formats.fet.institution import Institution
from slotwise.model import Problem


class Source(bytes):
    """A file's bytes with its lists: to parse it again would be most of the work of writing it."""

    institution: Institution

    def __reduce__(self) -> tuple[type[bytes], tuple[bytes]]:
        """The lists are not worth sending to another process."""
        return bytes, (bytes(self),)


def parse(content: bytes, path: AnyPath) -> Source:
    source = Source(content)
    source.institution = Institution(Document(content, path))
    return source


def institution_of(problem: Problem) -> Institution:
    """The lists of a problem's `source`."""
    if isinstance(problem.source, Source):
        return problem.source.institution
    return parse(problem.source, "the problem's source").institution
