"""Plain-text layout for reports."""

import textwrap
from collections.abc import Iterator, Sequence

WIDTH = 100


def wrapped(text: str, indent: int, hanging: int = 0) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_on_hyphens=False,
    )


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A column of names, then right-aligned figures."""
    lines = [header, *((f"  {name}", *figures) for name, *figures in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *figures in lines:
        aligned = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        yield "  ".join((name.ljust(widths[0]), *aligned)).rstrip()


def printable(text: str) -> str:
    """An issuer's text must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)
