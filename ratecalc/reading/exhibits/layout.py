"""Where each numbered table of the exhibits lies."""

import re
from collections import defaultdict

from ratecalc.core.labels import Label
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.region import Region, Spot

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
_TITLE = re.compile(r"\s*table\s*(\d{1,2}\s?[ab]?)\b\W+(.*)", re.IGNORECASE | re.DOTALL)
_SCANNED_ROWS = 3000


def find_tables(grids: list[Grid]) -> dict[str, list[Region]]:
    """Each table runs from its title to the next title below it, and to the one on its right."""
    found: dict[str, list[Region]] = defaultdict(list)
    for grid in grids:
        sheet = Region.of(grid, _SCANNED_ROWS)
        mentions = sheet.mentions("table", _TITLE.match)
        titles = {spot: number for spot, text in mentions if (number := _number(text))}
        for title, number in titles.items():
            found[number].append(_extent(sheet, title, list(titles)))
    return found


def _number(text: str) -> str | None:
    match = _TITLE.match(text)
    if not match:
        return None
    number = match[1].replace(" ", "").lower()
    if number[:-1] == "11":
        number = "11"
    return number if number in TITLES and TITLES[number].matches(match[2]) else None


def _extent(sheet: Region, title: Spot, titles: list[Spot]) -> Region:
    below = [t.row for t in titles if t.row > title.row and t.column <= title.column + 1]
    bottom = min(below, default=sheet.bottom)
    beside = [t for t in titles if title.row - 3 <= t.row < bottom]
    right = min((t.column for t in beside if t.column > title.column + 1), default=sheet.right)
    has_left_neighbour = any(t.column < title.column - 1 for t in titles)
    return Region(sheet.grid, title.row, title.column if has_left_neighbour else 0, bottom, right)
