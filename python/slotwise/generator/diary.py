"""What is booked so far in a timetable that is being planted."""

from collections.abc import Iterable


class Diary(dict[str, int]):
    """For each room or person, the moments that are taken, as the bits of a number."""

    def __missing__(self, name: str) -> int:
        return 0

    def taken(self, names: Iterable[str]) -> int:
        """The moments at which any of them is booked."""
        moments = 0
        for name in names:
            moments |= self[name]
        return moments

    def book(self, names: Iterable[str], moments: int) -> None:
        """Book them all."""
        for name in names:
            self[name] |= moments

    def restore(self, earlier: dict[str, int]) -> None:
        """Go back to a copy."""
        self.clear()
        self.update(earlier)
