"""How an objection's text and cells are set out, on a page, in PDF and in Word alike."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from string import ascii_lowercase
from typing import NamedTuple

from ratecalc.core.figures import Source

MOST_RANGES = 5
_PART = re.compile(r"\s*\(?([a-z])\1*[.)]\s+(?=\S)")
_ADDRESS = re.compile(r"([A-Z]+)([0-9]+)")


class Block(NamedTuple):
    label: str
    """“a.” for a lettered part, else empty."""
    text: str


class Range(NamedTuple):
    first: Source
    last: str
    """The address that ends a run of cells down a column, else empty."""

    def __str__(self) -> str:
        return f"{self.first.cell}:{self.last}" if self.last else self.first.cell


class Place(NamedTuple):
    """The cells of one sheet."""

    name: str
    ranges: list[Range]
    more: int

    def __str__(self) -> str:
        cells = ", ".join(map(str, self.ranges)) + (f" and {self.more} more" if self.more else "")
        return f"{self.name}: {cells}" if cells else self.name


def part_letter(index: int) -> str:
    """a to z, then aa to zz."""
    laps, at = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[at] * (laps + 1)


def blocks(text: str) -> list[Block]:
    """Paragraphs and parts. A part keeps the letter that was typed, since the text may cite it."""
    found: list[Block] = []
    continues = False
    for line in text.splitlines():
        if part := _PART.match(line):
            found.append(Block(part.group().strip(), line[part.end() :]))
        elif continues and line.strip():
            found[-1] = found[-1]._replace(text=f"{found[-1].text}\n{line}")
        elif line.strip():
            found.append(Block("", line))
        continues = bool(line.strip())
    return found


def places(cells: Iterable[Mapping[str, str]]) -> list[Place]:
    """By sheet, the disputed cell first."""
    sheets: dict[str, list[Source]] = defaultdict(list)
    for source in (Source(**cell) for cell in cells):
        sheets[str(source._replace(cell=""))].append(source)
    ranged = {name: _ranges(sources) for name, sources in sheets.items()}
    return [
        Place(name, ranges[:MOST_RANGES], len(ranges[MOST_RANGES:]))
        for name, ranges in ranged.items()
    ]


def _ranges(sources: list[Source]) -> list[Range]:
    by_address = {source.cell: source for source in sources if source.cell}
    ranges, taken = [], set[str]()
    for address, source in by_address.items():
        if address in taken:
            continue
        run = _run(address, by_address)
        if len(run) > 2:
            ranges.append(Range(by_address[run[0]], run[-1]))
            taken.update(run)
        else:
            ranges.append(Range(source, ""))
    return ranges


def _run(address: str, known: Mapping[str, Source]) -> list[str]:
    """The unbroken run of known cells above and below this one."""
    if not (match := _ADDRESS.fullmatch(address)):
        return [address]
    column, top, bottom = match[1], int(match[2]), int(match[2])
    while f"{column}{top - 1}" in known:
        top -= 1
    while f"{column}{bottom + 1}" in known:
        bottom += 1
    return [f"{column}{row}" for row in range(top, bottom + 1)]
