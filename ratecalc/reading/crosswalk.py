"""The Plan ID Crosswalk: the template, its finalized XML, or CMS's public use file."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.cells import as_text
from ratecalc.core.labels import Label, fold
from ratecalc.core.memo import Memo
from ratecalc.core.wording import counted
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import NOT_APPLICABLE, Reading, source_of
from ratecalc.reading.tables import HELP_TEXT, read_pairs
from ratecalc.templates.crosswalk import NO_PLAN, UNREAD, CrosswalkHeading, CrosswalkRows
from ratecalc.templates.vocabulary import PLAN_ID, plan_id

_HEAD_ROWS = 40
_MARK = Label("...Crosswalk Level", "...Reason for Crosswalk", "Crosswalk Reason")
_COLUMNS = {
    "level": Label("...Crosswalk Level"),
    "reason": Label("...Reason for Crosswalk", "Crosswalk Reason"),
    "county": Label("FIPS Code", "...County", "...County Name...", "Counties", "County FIPS..."),
    "zip_codes": Label("...Zip Code", "...Zip Codes"),
    "dental": Label("Dental Plan"),
    "age_off": Label("Age Off Plan ID...", "...Plan ID...aging...", "...Plan ID...age off..."),
}
_PLAN = re.compile(r"(?!.*(?:ageoff|aging|silver|csr|reason)).*planid")
_YEAR = re.compile(r"20[0-9]{2}")
_FIVE_DIGITS = re.compile(r"(?<![0-9])[0-9]{4,5}(?![0-9])")
_ENDS = re.compile(r"discont|withdr|nolonger|nocrosswalk|no(?:re|auto)*enroll")


class _Layout(NamedTuple):
    row: int
    old: int
    new: int
    others: dict[str, int]
    year: str


class _Entry(NamedTuple):
    old: str
    new: str
    level: str
    reason: str
    age_off: str


def recognizes(content: Content) -> bool:
    return any(map(_layout, content.grids))


def read(content: Content, reading: Reading) -> None:
    entries: dict[_Entry, tuple[Grid, _Layout, int, dict[str, list[str]]]] = {}
    for grid in content.grids:
        if not (layout := _layout(grid)):
            continue
        for row, entry, places in _entries(reading, grid, layout):
            listed = entries.setdefault(entry, (grid, layout, row, {}))[3]
            for county, codes in places.items():
                listed.setdefault(county, []).extend(codes)
    if not entries:
        raise UnreadableFile("It is a Plan ID Crosswalk, but it lists no medical plans.")
    numbers = Counter[str]()
    for entry, (grid, layout, row, places) in entries.items():
        numbers[entry.old] += 1
        where = "; ".join(
            f"{county}: {' '.join(dict.fromkeys(codes))}" if codes else county
            for county, codes in places.items()
        )
        stated = {
            CrosswalkRows.successor: (entry.new, layout.new),
            CrosswalkRows.places: (where, layout.others.get("county", layout.old)),
            CrosswalkRows.level: (entry.level, layout.others.get("level", 0)),
            CrosswalkRows.reason: (entry.reason, layout.others.get("reason", 0)),
            CrosswalkRows.age_off: (entry.age_off, layout.others.get("age_off", 0)),
        }
        for field, (text, column) in stated.items():
            if text:
                key = field.key(entry.old, str(numbers[entry.old]))
                reading.state(key, field, text, source_of(grid, row, column))
    _read_heading(reading, *next(iter(entries.values()))[:2])
    if (issuers := len({plan[:7] for plan in numbers})) > 1:
        reading.notes.append(
            f"It lists plans of {counted(issuers, 'issuer')}. Only this filing's are used."
        )
    reading.expect("Crosswalk", True)


def _read_heading(reading: Reading, grid: Grid, layout: _Layout) -> None:
    top = Region.of(grid, layout.row)
    read_pairs(reading, top, set(CrosswalkHeading.all) - {CrosswalkHeading.plan_year})
    reading.note_version(text for _, text in top.texts())
    if layout.year:
        field = CrosswalkHeading.plan_year
        reading.state(field.key(), field, layout.year, source_of(grid, layout.row, layout.new))


def _layout(grid: Grid) -> _Layout | None:
    """The two plan columns are told apart by their years, else by their order."""
    head = Region.of(grid, _HEAD_ROWS)
    for row in dict.fromkeys(spot.row for spot in head.find_all(_MARK)):
        headers = head.only_row(row)
        plans = [
            ("".join(_YEAR.findall(text)[:1]), spot.column)
            for spot, text in headers.texts()
            if _PLAN.match(fold(text)) and not HELP_TEXT.matches(text)
        ]
        if len(plans) < 2:
            continue
        if all(year for year, _ in plans):
            plans.sort()
        (_, old), (year, new) = plans[:2]
        others: dict[str, Spot] = headers.match(_COLUMNS)
        return _Layout(row, old, new, {name: spot.column for name, spot in others.items()}, year)
    return None


def _entries(
    reading: Reading, grid: Grid, layout: _Layout
) -> Iterator[tuple[int, _Entry, dict[str, list[str]]]]:
    texts, ids, where = Memo(as_text), Memo(plan_id), Memo(_places)
    for row in range(layout.row + 1, len(grid.rows)):
        said = {name: texts[grid.cell(row, column)] for name, column in layout.others.items()}
        old, new = ids[grid.shown(row, layout.old)], ids[grid.shown(row, layout.new)]
        if not (old or new) or HELP_TEXT.matches(old) or said.get("dental", "")[:1] == "Y":
            continue
        if not PLAN_ID.fullmatch(old):
            reading.puzzled_by(grid, row, layout.old)
            continue
        level, reason = said.get("level", ""), said.get("reason", "")
        if not new or NOT_APPLICABLE.matches(new):
            new = _unnamed(old, fold(level), fold(reason))
        if not PLAN_ID.fullmatch(new):
            reading.puzzled_by(grid, row, layout.new)
            new = UNREAD
        age_off = ids[said.get("age_off", "")]
        age_off = age_off if PLAN_ID.fullmatch(age_off) and age_off != NO_PLAN else ""
        places = where[said.get("county", ""), said.get("zip_codes", "")]
        yield row, _Entry(old, new, level, reason, age_off), places


def _unnamed(old: str, level: str, reason: str) -> str:
    """What an empty cell for this year's plan means, by the words beside it."""
    if _ENDS.search(reason) or _ENDS.search(level):
        return NO_PLAN
    return old if "sameplanid" in level or "exactsame" in reason else UNREAD


def _codes(text: str) -> list[str]:
    """Excel takes a lone code for a number: it drops the leading zero, and may add separators."""
    number = parse_number(text.replace(" ", ""))
    if number is not None and number.is_integer() and 0 <= number < 100_000:
        return [f"{int(number):05}"]
    return [code.zfill(5) for code in _FIVE_DIGITS.findall(text)]


def _places(cells: tuple[str, str]) -> dict[str, list[str]]:
    """By FIPS code where there is one."""
    counties, zip_codes = cells
    codes = [code for code in _codes(zip_codes) if int(code)]
    names = _codes(counties) or [name.strip() for name in re.split(r"[,;:]", counties)]
    named = [name for name in names if fold(name).strip("0") not in ("", "na", "all")]
    return dict.fromkeys(named or ([""] if codes else []), codes)
