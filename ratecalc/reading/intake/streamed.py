"""A CSV file that may be too large to hold, read once from top to bottom."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from ratecalc.core.labels import Label
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake import delimited
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.text import decode, plain_text
from ratecalc.reading.intake.uploads import Upload

_HEAD_ROWS = 50


class StreamedTable:
    def __init__(self, source: Upload | Iterable[str], name: str = "") -> None:
        self.name = source.name if isinstance(source, Upload) else name
        lines = iter(
            delimited.lines(decode(source.data) or "") if isinstance(source, Upload) else source
        )
        opening = list(islice(lines, _HEAD_ROWS))
        self._delimiter = delimited.delimiter_of(plain_text("".join(opening))) or ","
        self._rows = self._numbered(chain(opening, lines))
        self._head = list(islice(self._rows, _HEAD_ROWS))

    def has(self, labels: Mapping[str, Label]) -> bool:
        return not self.lacking(labels)

    def lacking(self, labels: Mapping[str, Label]) -> list[Label]:
        columns = _columns(self.header(labels), labels)
        return [label for name, label in labels.items() if name not in columns]

    def header(self, labels: Mapping[str, Label]) -> list[str]:
        """The first row that has the most of these."""
        rows = (row for _, row in self._head)
        return max(rows, key=lambda row: len(_columns(row, labels)), default=[])

    def records(
        self, needed: Mapping[str, Label], optional: Mapping[str, Label] | None = None
    ) -> tuple[dict[str, int], Iterator[tuple[int, list[str]]]]:
        """The columns, and the numbered rows below the header. Raises UnreadableFile.

        An optional column that is absent is an empty one, past the header's last.
        """
        lacking, header = self.lacking(needed), self.header(needed)
        if lacking:
            wanted = listing((quoted(label.text) for label in lacking), last="or")
            if 2 * len(lacking) <= len(needed):
                raise UnreadableFile(f"It has no column headed {wanted}.")
            wanted = listing(quoted(label.text) for label in needed.values())
            raise UnreadableFile(f"It is not a CSV file with the columns {wanted}.")
        width = len(header)
        columns = dict.fromkeys(optional or {}, -1) | _columns(
            header, {**needed, **(optional or {})}
        )
        first = next(number for number, row in self._head if row is header)
        # Files that were joined end to end repeat their header.
        rows = (
            (number, row + [""] * max(width + 1 - len(row), 1))
            for number, row in chain(self._head, self._rows)
            if number > first and row != header
        )
        return columns, rows

    def line(self, row: Sequence[str]) -> str:
        """A row, written as this file writes it."""
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter).writerow(row)
        return text.getvalue()

    def _numbered(self, lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
        try:
            rows = enumerate(delimited.split(lines, self._delimiter), 1)
            yield from ((number, row) for number, row in rows if "".join(row).strip())
        except csv.Error as error:
            raise UnreadableFile("A quotation mark in it is never closed.") from error


def _columns(header: Sequence[str], labels: Mapping[str, Label]) -> dict[str, int]:
    return {
        name: at
        for at, cell in reversed(list(enumerate(header)))
        for name, label in labels.items()
        if label.matches(cell)
    }
