"""Small helpers for sentences that go to people."""

from collections.abc import Iterable

from ratecalc.core.rounding import decimal


def listing(items: Iterable[str], most: int = 6, last: str = "and") -> str:
    """'a, b and c'; a long list ends 'and 12 more'."""
    words = list(dict.fromkeys(items))
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def points(gap: float, decimals: int = 2) -> str:
    """The size of a gap between two percentages."""
    return f"{decimal(abs(gap) * 100, decimals)} points"


def about_dollars(amount: float) -> str:
    """To two digits, as befits an estimate: '$29 million', '$640,000'."""
    rounded = float(f"{abs(amount):.2g}")
    for size, name in ((1e9, "billion"), (1e6, "million")):
        if rounded >= size:
            return f"${decimal(rounded / size, int(rounded < 10 * size))} {name}"
    return f"${decimal(rounded)}"


def quoted(text: object, most: int = 60) -> str:
    """An issuer's text, on one line and short enough for a sentence."""
    line = " ".join(str(text).split())
    return f"“{line if len(line) <= most else line[: most - 1] + '…'}”"
