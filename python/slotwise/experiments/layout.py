"""Rows of figures as aligned text, Markdown or CSV."""

import csv
import io
import re
from collections.abc import Iterable

Cell = str | int | float | None
Row = dict[str, Cell]


class Table:
    """Rows that share their columns. `pandas.DataFrame(table.rows)` takes them as they are."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = list(rows)

    def __str__(self) -> str:
        lines = zip(*(cells for cells, _ in self._columns()), strict=True)
        return "\n".join("  ".join(line).rstrip() for line in lines)

    def markdown(self) -> str:
        """As a Markdown table."""
        escaped = Table(
            {
                name: re.sub(r"[\\|*`<\[&]|\b_|_\b", r"\\\g<0>", v) if isinstance(v, str) else v
                for name, v in row.items()
            }
            for row in self.rows
        )
        columns = [
            [head, "-" * (len(head) - 1) + (":" if numeric else "-"), *cells]
            for (head, *cells), numeric in escaped._columns()
        ]
        return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))

    def csv(self) -> str:
        """As CSV, with every column even if it is empty."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerows(self.rows[:1])
        writer.writerows(map(_for_spreadsheet, row.values()) for row in self.rows)
        return text.getvalue().removesuffix("\n")

    _repr_markdown_ = markdown

    def _columns(self) -> list[tuple[list[str], bool]]:
        """Each column that holds anything: padded, heading first; and whether it is numbers."""
        columns = []
        for name in self.rows[0] if self.rows else ():
            values = [row[name] for row in self.rows]
            if all(value is None for value in values):
                continue
            numeric = not any(isinstance(value, str) for value in values)
            cells = [name, *(_shown(value, name) for value in values)]
            pad, width = str.rjust if numeric else str.ljust, max(map(len, cells))
            columns.append(([pad(cell, width) for cell in cells], numeric))
        return columns


def _shown(value: Cell, column: str) -> str:
    if isinstance(value, float):
        return f"{value:.{3 if column.endswith('seconds') else 2}f}"
    return "-" if value is None else " ".join(str(value).split())


def _for_spreadsheet(value: Cell) -> Cell:
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # or it would be taken for a formula
    return round(value, 4) if isinstance(value, float) else value
