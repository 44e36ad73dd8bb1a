"""Lists in which each distinct thing stands once."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class Numbering(Generic[T]):
    """Things numbered from 0, each made when its key is first asked for."""

    def __init__(self) -> None:
        self.items: list[T] = []
        self._numbers: dict[Hashable, int] = {}

    def number(self, key: Hashable, make: Callable[..., T], *arguments: object) -> int:
        """The position in `items` of the thing with a key, which is `make(*arguments)`."""
        number = self._numbers.setdefault(key, len(self.items))
        if number == len(self.items):
            self.items.append(make(*arguments))
        return number
