"""Tables in a text that has only spaces between their cells."""

import re
from collections.abc import Sequence

from ratecalc.core.labels import Label
from ratecalc.reading.packets.labels import is_label
from ratecalc.reading.packets.lines import BLANK, PacketLine, PrintedCell, Row, is_number
from ratecalc.templates.vocabulary import PLAN_ID

_TOKEN = re.compile(r"\$ +[-(\d]\S*|\S+")
_NOTE = re.compile(r"\s*<-.*")
_NO_NUMBER = re.compile(r"Total|\d{1,2}/\d{1,2}/\d{4}|#[A-Z/0]+[!?]|N/A")
_OVER_FIGURES = re.compile(r"20\d\d|Total|PMPM|Projected Period Totals")
_STUBS = Label("Service Category", "Benefit Category", "Retention Items...percentages")
_LONGEST_HEADER = 12


def is_spaced(lines: Sequence[PacketLine]) -> bool:
    return sum("\t" in line.text for line in lines) < 0.05 * len(lines)


def spaced_rows(lines: Sequence[PacketLine]) -> list[Row]:
    """Empty cells leave no trace, so figures are set to the right. Arithmetic tests the result."""
    cut = [(line, _cells(line.text)) for line in lines if line.text]
    cut = [each for at, each in enumerate(cut) if _fits(each[1], cut[at + 1 : at + 3])]
    width = 1 + max((len(cells) for _, cells in cut), default=0)
    rows, first = [], 1
    for line, texts in cut:
        row = [PrintedCell(t, f"line {line.number}, item {at}") for at, t in enumerate(texts, 1)]
        if all(map(_OVER_FIGURES.fullmatch, texts)):
            row.insert(0, BLANK)
        # A figure by itself stands under the first of the row above.
        first = first if len(row) < 3 else width - len(row) + 1
        at = width - 1 if "Projected Period Totals" in texts else first
        rows.append([row[0], *[BLANK] * (at - 1), *row[1:]] if row[1:] else row)
    return rows


def _fits(cells: list[str], below: list[tuple[PacketLine, list[str]]]) -> bool:
    """A header that has lost a cell would name the wrong columns, which may yet add up."""
    widths = {len(row) for _, row in below if is_number(row[-1])}
    is_header = len(cells) > 2 and len(below) > 1 and not any(map(_is_cell, cells))
    return not (is_header and len(widths) == 1 and max(widths) > len(cells))


def _cells(text: str) -> list[str]:
    words = _TOKEN.findall(_NOTE.sub("", text)) or [text]
    if re.match(r"(?i)table \d|section [iv]|pa rate ", text):
        return [" ".join(words)]
    end = len(words)
    while end > 1 and _is_cell(words[end - 1]):
        end -= 1
    label = " ".join(words[:end])
    if label == "Rating Area" and end < len(words):
        return [f"{label} {words[end]}", *words[end + 1 :]]
    if end == len(words):
        return wide if len(wide := re.split(r" {2,}", text)) > 1 else _headers(words) or [text]
    return [label, *words[end:]]


def _is_cell(word: str) -> bool:
    return is_number(word) or bool(_NO_NUMBER.fullmatch(word) or PLAN_ID.fullmatch(word))


def _headers(words: list[str]) -> list[str]:
    """The line as a run of known labels, each as short as it can be. Empty if it is not one."""
    if is_label(" ".join(words)) or len(words) > 8 * _LONGEST_HEADER:
        return []
    runs: dict[int, list[str]] = {0: []}
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_HEADER, len(words)) + 1):
            text = " ".join(words[start:end])
            is_finer = start in runs and len(runs[start]) >= len(runs.get(end, ()))
            if is_finer and (
                is_label(text) or _STUBS.matches(text) or _OVER_FIGURES.fullmatch(text)
            ):
                runs[end] = [*runs[start], text]
    return runs.get(len(words), [])
