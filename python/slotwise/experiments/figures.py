"""What all plots share: matplotlib when it is needed, panels, colours and saving."""

import io
from collections.abc import Collection, Iterable
from math import ceil, sqrt
from pathlib import Path
from typing import TYPE_CHECKING

from slotwise.errors import InputError
from slotwise.files import AnyPath, write_atomically

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
MAX_PANELS = 100


class NothingToPlot(InputError):
    """The runs hold nothing for this plot."""


def require_matplotlib() -> None:
    """Refuse now, and not after hours of runs."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("plots need matplotlib: pip install 'slotwise[plot]'") from None


def format_of(path: AnyPath) -> str:
    """The image format of a file's name."""
    found = Path(path).suffix.lower().removeprefix(".")
    if found not in FORMATS:
        raise InputError(f"{path}: a plot's name must end in one of .{' .'.join(FORMATS)}")
    return found


def save(figure: "Figure", path: AnyPath) -> None:
    """Write a figure atomically."""
    image = io.BytesIO()
    figure.savefig(image, format=format_of(path), dpi=110)
    write_atomically(path, image.getvalue())


def blank(width: float, height: float) -> "Figure":
    """A figure of this many inches, which needs no display and leaves pyplot alone."""
    require_matplotlib()
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def panels(titles: Collection[str], x: str, y: str) -> tuple["Figure", list["Axes"]]:
    """A figure with a panel for each title."""
    if not 0 < len(titles) <= MAX_PANELS:
        raise NothingToPlot(f"a plot takes 1 to {MAX_PANELS} panels, not {len(titles)}")
    columns = ceil(sqrt(len(titles)))
    rows = ceil(len(titles) / columns)
    figure = blank(max(3.2 * columns, 7), max(2.4 * rows + 1, 4.2))
    axes = [figure.add_subplot(rows, columns, n + 1) for n in range(len(titles))]
    for number, (panel, title) in enumerate(zip(axes, titles, strict=True)):
        panel.set_title(literal(title), fontsize="medium")
        panel.set_xlabel(x if number >= len(titles) - columns else "")
        panel.set_ylabel("" if number % columns else y)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
    return figure, axes


def colours(figure: "Figure", names: Iterable[str]) -> dict[str, str]:
    """A colour for each name, with a legend under the figure."""
    from matplotlib.patches import Patch

    chosen = {name: f"C{number}" for number, name in enumerate(dict.fromkeys(names))}
    figure.legend(
        [Patch(color=colour) for colour in chosen.values()],
        [literal(name) for name in chosen],
        loc="outside lower center",
        ncols=max(int(figure.get_figwidth() * 10) // (max(map(len, chosen)) + 8), 1),
        frameon=False,
    )
    return chosen


def fit_scales(panel: "Axes") -> None:
    """Make time and cost logarithmic where they span a decade, with room for a cost of 0."""
    from matplotlib.ticker import NullLocator

    (early, low), (late, high) = panel.dataLim.get_points()
    if late >= 10 * early:
        panel.set_xscale("log")
        panel.set_xticks(_round_numbers(early, late))
        panel.xaxis.set_major_formatter("{x:g}")
        panel.xaxis.set_minor_locator(NullLocator())
    else:
        panel.locator_params(axis="x", nbins=4)
    if high >= 10 * max(low, 1):
        panel.set_yscale("symlog", linthresh=1, linscale=0.4)
        panel.set_yticks([0, *_round_numbers(max(0.7 * low, 1), 1.4 * high)])
        panel.yaxis.set_major_formatter("{x:,.0f}")
        panel.set_ylim(0.7 * low or -0.2, 1.4 * high)


def _round_numbers(low: float, high: float) -> list[float]:
    digits = (1, 3) if high <= 1000 * low else (1,)
    numbers = (float(f"{digit}e{power}") for power in range(-5, 13) for digit in digits)
    return [number for number in numbers if low <= number <= high]


def literal(text: str) -> str:
    """A name that matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")
