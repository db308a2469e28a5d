"""A printed URRT's worksheets, laid out as the workbook has them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ratecalc.core.labels import Label, fold
from ratecalc.reading.packets.lines import BLANK, PrintedCell, Row, is_amount, is_number, words_of
from ratecalc.reading.packets.mending import cut, mended, supplied
from ratecalc.reading.tables import TOTAL_LABEL
from ratecalc.templates.urrt import Experience, Plans, Projection
from ratecalc.templates.vocabulary import PLAN_ID, plan_id

_TITLE = re.compile(r"(?i)(?:product-plan|rating area) data collection")
_SECTION = re.compile(r"(?i)(?:field ?# )?(section\s+(IV|I{1,3})\s*[:.].*)")
_FIELD_NUMBER = re.compile(r"^[1-4]\.\d{1,2}(?:\s+|$)")
_PERIOD_TOTALS = Label("Projected Period Totals")
_TWO_HEADERS = re.compile(r"(After Credibility) (Projected Period Totals)")
_FIRST_FACTOR = Projection.morbidity.printed
_TOTAL = "Total"
_BY_PRODUCT = Plans.product_name, Plans.product, Plans.product_change

_Lines = dict[tuple[str, int], tuple[PrintedCell, dict[str, PrintedCell]]]
"""Each row of a section by its label and which use of it that is: the label, and cells by plan."""


def worksheets(sheets: list[list[Row]]) -> list[list[Row]]:
    market: list[Row] = []
    plans: list[Row] = []
    areas: list[Row] = []
    current = market
    for sheet in sheets:
        for at, piece in enumerate(cut(sheet, _TITLE)):
            if at:
                current = plans if "product-plan" in words_of(piece[0]).lower() else areas
            current += piece
    return [_market(mended(market)), _plans(plans), mended(areas)]


def _in_two_columns(rows: list[Row]) -> None:
    """The index rate's lines have a value and perhaps a total, wherever the print has put them."""
    labels = [next((cell.text for cell in row if cell.text), "") for row in rows]
    first = next((at for at, text in enumerate(labels) if _FIRST_FACTOR.matches(text)), len(rows))
    lines = [
        (row, [at for at, cell in enumerate(row) if is_number(cell.text)])
        for row, label in zip(rows[first:], labels[first:], strict=True)
        if any(field.printed.matches(label) for field in Projection.all)
    ]
    starts = {places[0] for _, places in lines if places}
    if len(starts) < 2 or any(len(places) > 2 for _, places in lines):
        return
    width = len(rows[0])
    for row in rows:
        row += BLANK, BLANK
    for row, places in lines:
        for offset, at in enumerate(places):
            row[width + offset], row[at] = row[at], BLANK
    for row, label in zip(rows, labels, strict=True):
        if _PERIOD_TOTALS.matches(label):
            row[:] = [*[BLANK] * (width + 1), next(cell for cell in row if cell.text)]


def _market(rows: list[Row]) -> list[Row]:
    _in_two_columns(rows)
    for row, below in pairwise(rows):
        amounts = [at for at, cell in enumerate(below) if is_amount(cell.text)]
        for at, cell in enumerate(row[:-1]):
            if (pair := _TWO_HEADERS.fullmatch(cell.text)) and not row[at + 1].text:
                row[at : at + 2] = (cell._replace(text=text) for text in pair.groups())
        # A text keeps no column for a heading that stands alone on its line.
        if _PERIOD_TOTALS.matches(row[0].text) and len(amounts) == 2:
            row[amounts[1]], row[0] = row[0], BLANK
    if not any(re.search(r"(?i)section\s+I\s*:", words_of(row)) for row in rows):
        for at, row in enumerate(rows):
            amounts = [column for column, cell in enumerate(row) if is_amount(cell.text)]
            if len(amounts) == 2 and any(Experience.allowed.printed.matches(c.text) for c in row):
                names = dict(zip(amounts, (_TOTAL, "PMPM"), strict=True))
                header = supplied(*(names.get(column, "") for column in range(len(row))))
                return [
                    *rows[:at],
                    supplied("Section I: Experience Period Data"),
                    header,
                    *rows[at:],
                ]
    return rows


def _plans(rows: list[Row]) -> list[Row]:
    """Each section is read under its own row of plan ids, whatever page or columns it is in."""
    titles = {"I": "Section I: General Product and Plan Information"}
    sections: dict[str, _Lines] = {}
    ids: dict[str, PrintedCell] = {}
    columns: dict[int, str] = {}
    for numeral, block in _blocks(rows, titles):
        header = max(
            filter(_is_id_row, block), key=lambda row: "omponent" in words_of(row), default=None
        )
        if header:
            columns = _columns(header, ids)
        elif numeral == "I" or any(_has_id_label(row) for row in block):
            continue
        if not set(columns.values()) - {_TOTAL}:
            continue
        lines = sections.setdefault(numeral, {})
        for key, label, cells in _lines(block, header, columns, numeral):
            known = lines.setdefault(key, (label, {}))[1]
            known.update(cells | known)
    if not ids:
        return []
    named = PrintedCell(Plans.plan_id.printed.text), dict(ids)
    sections = {"I": sections.pop("I", {("", 0): named}), **sections}
    _products_over_their_plans(sections["I"], ids)
    laid_out = []
    for numeral, lines in sections.items():
        laid_out.append(supplied(titles[numeral]))
        for label, cells in lines.values():
            shown = {**ids, **cells} if Plans.plan_id.printed.matches(label.text) else cells
            laid_out.append([label, *(shown.get(name, BLANK) for name in (_TOTAL, *ids))])
    return laid_out


def _blocks(rows: list[Row], titles: dict[str, str]) -> Iterator[tuple[str, list[Row]]]:
    numeral, block = "I", list[Row]()
    for row in rows:
        if title := next(filter(None, (_SECTION.match(cell.text) for cell in row)), None):
            yield numeral, block
            numeral, block = title[2].upper(), []
            titles.setdefault(numeral, title[1])
        else:
            block.append(row)
    yield numeral, block


def _has_id_label(row: Row) -> bool:
    labels = (_FIELD_NUMBER.sub("", cell.text) for cell in row)
    return any(map(Plans.plan_id.printed.matches, labels))


def _is_id_row(row: Row) -> bool:
    return _has_id_label(row) and bool(PLAN_ID.search(words_of(row)))


def _columns(header: Row, ids: dict[str, PrintedCell]) -> dict[int, str]:
    columns = {}
    for at, cell in enumerate(header):
        if TOTAL_LABEL.matches(cell.text):
            columns[at] = _TOTAL
        elif PLAN_ID.search(plan_id(cell.text)):
            words = [plan_id(cell.text)] if len(cell.text) < 20 else cell.text.split()
            for offset, word in enumerate(words):
                columns[at + offset] = word
                ids.setdefault(word, cell._replace(text=word))
    return columns


def _lines(
    block: list[Row], header: Row | None, columns: dict[int, str], numeral: str
) -> Iterator[tuple[tuple[str, int], PrintedCell, dict[str, PrintedCell]]]:
    plans = [name for name in columns.values() if name != _TOTAL]
    uses: Counter[str] = Counter()
    for row in block:
        worded = [
            at for at, cell in enumerate(row[: min(columns)]) if re.search("[A-Za-z]{4}", cell.text)
        ]
        if not worded:
            continue
        at = max(worded, key=lambda each: len(row[each].text))
        label = row[at]._replace(text=_FIELD_NUMBER.sub("", row[at].text))
        filled = [(c, cell) for c, cell in enumerate(row) if c > at and cell.text]
        filled = [(c, cell) for c, cell in filled if c <= max(columns)]
        words = filled[0][1].text.split() if len(filled) == 1 else []
        if row is header:
            cells = {n: cell for c, cell in filled if (n := columns.get(c)) == _TOTAL}
        elif len(plans) > 1 and len(words) > 1 and filled[0][1].box is None:
            # A converter has run the row's cells together. Only a full count says whose each is.
            spread = zip(plans, words, strict=True) if len(words) == len(plans) else ()
            cells = {plan: filled[0][1]._replace(text=word) for plan, word in spread}
        elif numeral == "III" and len(filled) == len(plans) > 1 and _is_shifted(filled, columns):
            cells = {plan: cell for plan, (_, cell) in zip(plans, filled, strict=True)}
        else:
            cells = {columns[c]: cell for c, cell in filled if c in columns}
            if len(filled) == 1 and not cells:
                cells = {_TOTAL: filled[0][1]}
        uses[fold(label.text)] += 1
        yield (fold(label.text), uses[fold(label.text)]), label, cells


def _is_shifted(filled: list[tuple[int, PrintedCell]], columns: dict[int, str]) -> bool:
    """The section has no totals, and a text may close up the empty column."""
    return filled[0][1].box is None and columns.get(filled[0][0]) == _TOTAL


def _products_over_their_plans(lines: _Lines, plans: dict[str, PrintedCell]) -> None:
    """A product's merged cell is printed in the middle of its plans, and read from their first."""
    firsts = {plan[:10]: plan for plan in reversed(plans)}
    for label, cells in lines.values():
        if any(field.printed.matches(label.text) for field in _BY_PRODUCT):
            moved = {firsts[plan[:10]]: cell for plan, cell in cells.items() if plan != _TOTAL}
            if Plans.product.printed.matches(label.text):
                # It may lie on another page than its plans, whose ids begin with it.
                moved = {plan: cell._replace(text=plan[:10]) for plan, cell in plans.items()}
            cells.clear()
            cells.update(moved)
