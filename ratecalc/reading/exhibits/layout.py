"""Where each numbered table of the exhibits lies."""

import re
from collections import defaultdict

from ratecalc.core.cells import as_text
from ratecalc.core.doubts import Doubt
from ratecalc.core.labels import Label, fold
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.recognition.lists import LabelList, named
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import Inference, Reading, source_of

# The first words of each title, which keep a mention of "Table 5" from passing for the table.
TITLES = {
    "0": Label("Identifying Information..."),
    "1": Label("Number of Members..."),
    "2": Label("Experience Period Claims..."),
    "2b": Label("...Experience Period Claims..."),
    "3": Label("Trend Components..."),
    "3b": Label("...Trend Components..."),
    "4": Label("Historical Experience..."),
    "4b": Label("Historical...Experience..."),
    "5": Label("Development of..."),
    "5a": Label("Small Group..."),
    "6": Label("Retention..."),
    "7": Label("Normalized..."),
    "8": Label("Components of Rate Change..."),
    "9": Label("Year-over-Year..."),
    "10": Label("Plan Rates..."),
    "11": Label("...Premium..."),
    "12": Label("Age and Tobacco..."),
    "13": Label("Geographic..."),
    "14": Label("Network..."),
    "15": Label("Rate Change Summary..."),
}
# A label that no other table has, and how many rows above it the title stands.
_SIGNATURES = {
    "0": (Label("Date of Most Recent Membership"), 6),
    "1": (Label("Average Age"), 3),
    "2": (Label("Earned Premium"), 2),
    "3": (Label("Service Category"), 2),
    "4": (Label("Month-Year"), 2),
    "5": (Label("Unadjusted Projected Allowed EHB Claims PMPM"), 4),
    "5a": (Label("# of Member Months Renewing in Quarter"), 2),
    "6": (Label("General and Claims"), 3),
    "7": (Label("Average Age Factor"), 2),
    "8": (Label("A. Calibrated Plan..."), 2),
    "9": (Label("Paid-to-Allowed"), 2),
    "10": (Label("Pure Premium"), 11),
    "11": (Label("Average (weighted by enrollment..."), 9),
    "12": (Label("Age Band"), 2),
    "13": (Label("Counties"), 2),
    "14": (Label("Network Name"), 2),
    "15": (Label("Initial Requested Average Rate Change"), 3),
}
_HEADING = Label("PA Rate Template Part...", "Date of Most Recent Membership")
_OWN_LABELS = Label(
    *(_SIGNATURES[number][0].spellings[0] for number in ("0", "5", "5a", "6", "8", "11", "15")),
    *("Base Period Start Date", "Total Retention", "Total Applied Trend Projection Factor"),
)
_WHOLE_SHEET = ("10", "11")
_TITLE = re.compile(r"\s*table\s*(\d{1,2}\s?[a-z]?)\b(\W*)(.*)", re.IGNORECASE | re.DOTALL)
_SCANNED_ROWS = 3000
_UNKNOWN = ""


def table_name(number: str) -> str:
    return f"Table {number.replace('a', 'A')}"


TABLE_TITLES = LabelList(
    "pa.tables",
    "The exhibits",
    "table",
    (named(n, Label(f"{table_name(n)}. {label.text}")) for n, label in TITLES.items()),
)


def find_tables(grids: list[Grid], reading: Reading | None = None) -> dict[str, list[Region]]:
    """Each table runs from its title to the next title below it, and to the one on its right.

    With a reading, also those whose titles are not in known words; it is told of each.
    """
    sheets = [Region.of(grid, _SCANNED_ROWS) for grid in grids]
    mentions = [dict(sheet.mentions("table", _TITLE.match)) for sheet in sheets]
    titles = [{s: n for s, text in each.items() if (n := _number(text))} for each in mentions]
    if reading:
        for sheet, texts, own in zip(sheets, mentions, titles, strict=True):
            _by_mapping(reading, sheet, own)
            _by_number(reading, sheet, texts, own, titles)
        for sheet, own in zip(sheets, titles, strict=True):
            _by_signature(reading, sheet, own, titles)
    found: dict[str, list[Region]] = defaultdict(list)
    for sheet, own in zip(sheets, titles, strict=True):
        for title, number in sorted(own.items()):
            table = _extent(sheet, title, list(own))
            if number in TITLES:
                found[number].append(table)
            elif reading and number == _UNKNOWN:
                _report_unknown(reading, table, title)
    return found


def has_signatures(grids: list[Grid]) -> bool:
    """Whether it has the tables of the exhibits, whatever their titles."""
    sheets = [Region.of(grid, 150) for grid in grids]
    is_headed = any(sheet.find(_HEADING) for sheet in sheets)
    return is_headed and sum(sheet.count(_OWN_LABELS) for sheet in sheets) > 2


def _number(text: str, *, in_known_words: bool = True) -> str | None:
    match = _TITLE.match(text)
    if not match:
        return None
    number = match[1].replace(" ", "").lower()
    if number[:-1] == "11":
        number = "11"
    if number not in TITLES or (in_known_words and not TITLES[number].matches(match[3])):
        return None
    return number


def _by_mapping(reading: Reading, sheet: Region, own: dict[Spot, str]) -> None:
    search = Search(reading, TABLE_TITLES)
    if any(each.place == TABLE_TITLES.place for each in reading.mappings):
        own.update({s: found.meaning for s, t in sheet.texts() if (found := search.mapping(t))})


def _by_number(
    reading: Reading,
    sheet: Region,
    mentions: dict[Spot, str],
    own: dict[Spot, str],
    titles: list[dict[Spot, str]],
) -> None:
    """'Table 10. Plan Level Rates' is Table 10, unless another table is known to be."""
    for spot, text in mentions.items():
        match = _TITLE.match(text)
        is_sentence = match and match[3][:1].islower() and not match[2].strip()
        if spot in own or is_sentence or len(text) > 160 or sheet.grid.hidden:
            continue
        number = _number(text, in_known_words=False)
        others = [each for each in titles if number != "11" or each is own]
        if number and not any(number in each.values() for each in others):
            _infer(reading, sheet, spot, number, own)
        elif not any(is_figure(cell) for _, cell in list(sheet.filled(*spot))[:1]):
            own[spot] = _UNKNOWN


def _by_signature(
    reading: Reading, sheet: Region, own: dict[Spot, str], titles: list[dict[Spot, str]]
) -> None:
    """A table that has lost its number is known by a label of its own."""
    if sheet.grid.hidden:
        return
    is_manual = "manual" in fold(sheet.grid.sheet) or any(n.endswith("b") for n in own.values())
    for base, (signature, reach) in _SIGNATURES.items():
        number = f"{base}b" if is_manual and f"{base}b" in TITLES else base
        if any(number in each.values() for each in titles) or base in own.values():
            continue
        if (spot := sheet.find(signature)) and not (base == "0" and "10" in own.values()):
            left = 0 if base in _WHOLE_SHEET else spot.column - (base == "13")
            row = max(spot.row - reach, 0)
            unknown = (s for s, n in own.items() if n == _UNKNOWN and abs(s.row - row) <= 2)
            near = (s for s in unknown if abs(s.column - left) <= 1)
            _infer(reading, sheet, next(near, Spot(row, max(left, 0))), number, own)


def _infer(reading: Reading, sheet: Region, spot: Spot, number: str, own: dict[Spot, str]) -> None:
    own[spot] = number
    doubt = _doubt(sheet, spot)
    reading.inferred.append(Inference(doubt, number, TABLE_TITLES.meanings[number]))


def _report_unknown(reading: Reading, table: Region, title: Spot) -> None:
    doubt = _doubt(table, title)
    rows = range(table.top + 1, table.bottom)
    if any(is_figure(cell) for row in rows for _, cell in table.filled(row)):
        reading.doubts.append(doubt)
        reading.not_understood.append((doubt.source, doubt.text))
    elif reading.mappings.blank:
        reading.unlisted.append(doubt)


def _doubt(sheet: Region, title: Spot) -> Doubt:
    text = as_text(sheet.cell(title))[:400]
    reason = f"The exhibits have a table that was not understood: {quoted(text)}."
    return Doubt(source_of(sheet.grid, *title), reason, (), text, TABLE_TITLES.place)


def _extent(sheet: Region, title: Spot, titles: list[Spot]) -> Region:
    below = [t.row for t in titles if t.row > title.row and t.column <= title.column + 1]
    bottom = min(below, default=sheet.bottom)
    beside = [t for t in titles if title.row - 3 <= t.row < bottom]
    right = min((t.column for t in beside if t.column > title.column + 1), default=sheet.right)
    has_left_neighbour = any(t.column < title.column - 1 for t in titles)
    return Region(sheet.grid, title.row, title.column if has_left_neighbour else 0, bottom, right)
