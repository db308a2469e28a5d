"""Undoing what printing does to a table, so that its reader finds what a workbook would hold."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ratecalc.reading.packets.labels import is_label, respelled, restored
from ratecalc.reading.packets.lines import BLANK, PrintedCell, Row, is_amount, is_number, words_of
from ratecalc.templates.identity import FACT_OF
from ratecalc.templates.vocabulary import PLAN_ID

_TALLEST_HEADER = 7
_LABELLED = re.compile(r"([A-Za-z][^:]{2,45}:)\s+([^:]+)")
_TITLE = re.compile(r"(?i)table \d|section [iv]|continuance table")
_SIGN = re.compile(r"[$SsŚŝŞş]")


def mended(rows: list[Row]) -> list[Row]:
    rows = [row for row in map(_signs_dropped, _without_headings(rows)) if words_of(row)]
    rows = [each for row in rows for each in _labels_apart(row)]
    width = max(map(len, rows), default=0)
    rows = [[*map(_respelled, row), *[BLANK] * (width - len(row))] for row in rows]
    for at, row in enumerate(rows):
        above = list(_header_rows(rows, at))
        _join_wrapped(row, above)
        row[:] = restored(row)
        if _is_header(row) and (at + 1 == len(rows) or not _is_header(rows[at + 1])):
            _lower_headers(row, above)
    return [row for row in rows if words_of(row)]


def _without_headings(rows: list[Row]) -> list[Row]:
    """Without the row numbers and column letters that a spreadsheet can print."""
    letters = re.compile(r"A B C D( [A-Z]{1,2})*")
    if not any(letters.fullmatch(words_of(row)) for row in rows[:5]):
        return rows
    kept, number = [], 0
    for row in rows:
        first = next((at for at, cell in enumerate(row) if cell.text), None)
        if (
            first is not None
            and row[first].text.isdigit()
            and 0 < int(row[first].text) - number < 9
        ):
            number = int(row[first].text)
            kept.append([*row[:first], BLANK, *row[first + 1 :]])
        elif not letters.fullmatch(words_of(row)):
            kept.append(row)
    return kept


def _respelled(cell: PrintedCell) -> PrintedCell:
    return cell._replace(text=respelled(cell.text)) if len(cell.text) > 9 else cell


def _signs_dropped(row: Row) -> Row:
    return [cell._replace(text="") if _SIGN.fullmatch(cell.text) else cell for cell in row]


def _labels_apart(row: Row) -> Iterator[Row]:
    """'Market: Individual' in one cell becomes a row of two."""
    kept = []
    for cell in row:
        pair = _LABELLED.fullmatch(cell.text)
        if pair and is_label(pair[1]) and _stands_before_a_value(pair[1], pair[2]):
            yield [cell._replace(text=pair[1]), cell._replace(text=pair[2])]
            kept.append(BLANK)
        else:
            kept.append(cell)
    yield kept


def _stands_before_a_value(label: str, value: str) -> bool:
    return is_number(value) or any(field.printed.matches(label) for field in FACT_OF)


def _is_header(row: Row) -> bool:
    texts = [cell.text for cell in row if cell.text]
    return not any(map(_is_data, texts)) and sum(map(is_label, texts)) > 1


def _is_data(text: str) -> bool:
    return is_amount(text) or bool(PLAN_ID.match(text))


def _header_rows(rows: list[Row], at: int) -> Iterator[Row]:
    """Those just above this one that hold only words, from the nearest."""
    for row in reversed(rows[max(at - _TALLEST_HEADER, 0) : at]):
        if any(_is_data(cell.text) or cell.text.endswith(":") for cell in row):
            return
        yield row


def _join_wrapped(row: Row, above: list[Row]) -> None:
    """The longest stack of lines that ends in a cell and makes a known label."""
    for column, cell in enumerate(row):
        if (
            not (above and re.search("[A-Za-z]", cell.text))
            or _is_data(cell.text)
            or _TITLE.match(cell.text)
        ):
            continue
        stack, text, best = list[Row](), cell.text, None
        for upper in above:
            if _TITLE.match(upper[column].text) or is_number(upper[column].text):
                break
            if upper[column].text:
                stack.append(upper)
                text = f"{upper[column].text} {text}"
                if is_label(text) and not _swallows(upper[column].text, cell.text, text):
                    best = text, list(stack)
        if best:
            row[column] = cell._replace(text=best[0])
            for upper in best[1]:
                upper[column] = BLANK


def _swallows(upper: str, lower: str, both: str) -> bool:
    """A label that may begin or end with anything would take in its neighbour."""
    opens, ends = is_label(f"x {both}"), is_label(f"{both} x")
    return (opens and is_label(lower)) or (ends and is_label(upper) and is_label(lower))


def _lower_headers(row: Row, above: list[Row]) -> None:
    """A header merged over two rows, or centred in a tall one, joins the others."""
    for column, cell in enumerate(row):
        upper = next((each for each in above[:3] if each[column].text), None)
        if not cell.text and upper and is_label(upper[column].text):
            row[column], upper[column] = upper[column], BLANK


def without_repeated_headers(rows: list[Row]) -> list[Row]:
    """Of one table. A header is printed again at the top of each page."""
    seen: set[str] = set()
    kept = []
    for row in rows:
        words = words_of(row)
        if not (words in seen and _is_header(row)):
            kept.append(row)
        seen.add(words)
    return kept


def cut(rows: list[Row], title: re.Pattern[str]) -> list[list[Row]]:
    """Into pieces that each begin at a title. The first is what comes before any."""
    starts = [at for at, row in enumerate(rows) if any(title.search(cell.text) for cell in row)]
    return [rows[start:end] for start, end in pairwise([0, *starts, len(rows)])]


def supplied(*texts: str) -> Row:
    """A title or header that the template has and the print has lost."""
    return [PrintedCell(text) for text in texts]
