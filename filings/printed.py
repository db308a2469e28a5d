"""Figures read from print: applying the Department's checks, and keeping each with its page."""

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from filings.errors import Refused
from filings.models.documents import Document
from filings.models.packets import RATES, PrintCheck, Printout, Split, part_from
from filings.printed_rates import RATE, RateRow, corrected, off_the_curve
from filings.unread import NOT_READ, first_within, left_unread, tables_of, unread_keys
from ratecalc.core.doubts import Doubt
from ratecalc.core.fields import Table
from ratecalc.core.figures import Figure, Problem, Source
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json
from ratecalc.core.units import Value
from ratecalc.core.wording import quoted
from ratecalc.development.bundle import Bundle
from ratecalc.reading import kinds
from ratecalc.reading.intake.values import parse_date, parse_number, printed_precision
from ratecalc.reading.packet import PacketPart
from ratecalc.reading.packets.reader import as_reviewed
from ratecalc.reading.result import Reading
from ratecalc.templates import describe, field_of, table_name

Checks = dict[tuple[str, str, str], PrintCheck]
"""By the key, the cell and what was read there."""
_MOST_OFF_CURVE = 12


class PrintedFigure(NamedTuple):
    key: str
    cell: str
    place: int
    """Its page in a PDF, or its line in a text."""
    read: str
    state: str
    """'confirmed' by arithmetic, another document or a person; 'unconfirmed'; 'contradicted'.

    Or 'unread', for a line that may be typed in.
    """
    box: list[float] | None = None
    legible: bool = True

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.key, self.cell, self.read

    @property
    def id(self) -> str:
        """It changes when anything else is read, so a form checks only what its user saw."""
        return hashlib.sha256(repr(self.identity).encode()).hexdigest()[:16]

    @property
    def label(self) -> str:
        return describe(Key.parse(self.key))

    @property
    def table(self) -> str:
        return table_name(Key.parse(self.key))

    @property
    def in_doubt(self) -> bool:
        return self.state != "confirmed"

    @property
    def is_correctable(self) -> bool:
        """Every figure is. Released programs ask."""
        return True


def printout_of(document: Document) -> Printout:
    """Empty for a file that is not read from print."""
    return Printout.objects.filter(document=document).first() or Printout()


def figures_in(printout: Printout) -> list[PrintedFigure]:
    return [PrintedFigure(*row) for row in printout.figures]


def typable_tables(document: Document, first: int, last: int) -> dict[type[Table], int]:
    """Those of the documents printed on these pages or lines, each with the first that is its."""
    analysis, found = document.submission.analysis, dict[type[Table], int]()
    for each in analysis.report["documents"] if analysis else ():
        whole = f"1 to {len(document.pages)}"
        place = first_within(each.get("printed") or whole, first, last)
        if place and each["file"] == document.name:
            found |= dict.fromkeys(tables_of(each["kind"]), place)
    return found


def unread_figures(
    document: Document, read: Collection[PrintedFigure], tables: Mapping[type[Table], int]
) -> Iterator[PrintedFigure]:
    """`tables` come from `typable_tables`."""
    unit = (document.reading.get("packet") or {}).get("unit", "page")
    keys = dict.fromkeys(Key.parse(figure.key) for figure in read)
    for table, place in tables.items():
        for key in unread_keys(table, keys):
            yield PrintedFigure(str(key), f"{unit} {place}", place, NOT_READ, "unread", None, False)


def checks_of(document: Document) -> Checks:
    standing = PrintCheck.objects.filter(
        filing=document.submission.filing_id, sha256=document.sha256, undone_at=None
    )
    return {(c.key, c.cell, c.read): c for c in standing.select_related("made_by")}


def splits_of(filing_id: int) -> dict[str, tuple[PacketPart, ...]]:
    """The corrected ones, by their files' hashes."""
    corrected = Split.objects.filter(filing=filing_id)
    return {split.sha256: tuple(map(part_from, split.parts)) for split in corrected}


def parse_correction(key: Key, text: str) -> tuple[Value, float]:
    """The value, with the precision that it was typed to. Raises Refused."""
    unit = field_of(key).unit
    if unit.style == "date" and (day := parse_date(text)):
        return day, 0.0
    if unit.style == "text" and text.isprintable():
        stated = Reading("")
        stated.state(key, field_of(key), " ".join(text.split()), Source(""))
        return stated.value(key) or text, 0.0
    number, is_percent = parse_number(text), "%" in text
    # 0.5 could mean 0.5% or 50%.
    is_plain = is_percent or not (unit.style == "percent" and number)
    if unit.numeric and number is not None and abs(number) < 1e15 and is_plain:
        return number, 0.0 if unit.exact else printed_precision(text)
    wanted = {
        "date": "Type a date as month/day/year.",
        "percent": "Type a percentage with its % sign.",
        "text": "Type the words on one line.",
    }.get(unit.style, "Type a number, as the page prints it.")
    raise Refused(f"{describe(key)} cannot be {quoted(text)}. {wanted}")


def as_checked(document: Document, reading: Reading) -> Reading:
    """With the version that the document stands for, and what people have checked of it."""
    if not (reading.packet or _is_scanned_letter(reading)):
        return reading
    checks = checks_of(document)
    if reading.packet is None:
        return _with_checks(reading, checks)
    readings = {
        number: [_with_checks(each, checks) for each in own]
        for number, own in reading.packet.readings.items()
    }
    # A later release may split the same file otherwise.
    version = document.packet_version if document.packet_version in readings else None
    packet = replace(reading.packet, readings=readings, chosen=version)
    digests = (_digest(each) for each in packet.documents() if each.kind == kinds.RATES)
    has_rates = any((RATES, "", digest) in checks for digest in digests)
    return as_reviewed(replace(reading, packet=packet), version, rates_confirmed=has_rates)


def keep_printout(document: Document, bundle: Bundle) -> None:
    own = [each for each in bundle.documents if each.file == document.name]
    packet = own[0].packet
    if not (packet or _is_scanned_letter(own[0])):
        if document.pages:
            Printout.objects.filter(document=document).delete()
        return
    printed = own[1:] if packet else own
    boxes = (
        {cell: [round(x, 5) for x in box] for cell, box in packet.boxes.items()} if packet else {}
    )
    rates: Json | None = None
    for each in printed:
        if packet and each.kind == kinds.RATES and each.rates:
            rates = {
                "digest": _digest(each),
                "printed": each.printed,
                "first": first_number(each.printed),
            }
            rates["confirmed"] = packet.rates_confirmed
            rates["off_curve"] = list(islice(off_the_curve(each.rates), _MOST_OFF_CURVE))
    kept = {
        "figures": [figure for each in printed for figure in _figures(each, boxes)],
        "rates": rates,
        "prose": [[d.kind, d.printed, d.pages] for d in printed if d.printed and d.pages],
    }
    Printout.objects.update_or_create(document=document, defaults=kept)


def _is_scanned_letter(reading: Reading) -> bool:
    return reading.kind == kinds.COVER_LETTER and bool(reading.scanned)


def _with_checks(reading: Reading, checks: Checks) -> Reading:
    figures, originals, checked = dict(reading.figures), dict(reading.typed_over), set[Key]()
    for key, figure in reading.figures.items() if checks else ():
        read = originals.get(key, figure)
        check = checks.get((str(key), read.source.cell, _shown(read)))
        if check and not figure.source.typed:
            checked.add(key)
            if check.correction:
                value, precision = parse_correction(key, check.correction)
                figures[key], originals[key] = Figure(key, value, read.source, precision), read
    reading = replace(reading, figures=figures, typed_over=originals, checked=checked)
    return _with_rates(_with_unread(reading, checks), checks)


def _with_unread(reading: Reading, checks: Checks) -> Reading:
    """With the figures that the reader missed and a person typed in."""
    typed, originals = dict[Key, Figure](), dict(reading.typed_over)
    for (name, cell, read), check in checks.items():
        place = first_number(cell)
        if read != NOT_READ or (
            reading.printed and not first_within(reading.printed, place, place)
        ):
            continue
        key, source = Key.parse(name), Source(reading.file, "", cell)
        if key not in reading.figures and field_of(key).table in tables_of(reading.kind):
            value, precision = parse_correction(key, check.correction)
            typed[key] = Figure(key, value, source, precision)
            originals[key] = Figure(key, None, source, problem=Problem("text", NOT_READ, ""))
    if not typed:
        return reading
    source = next(iter(typed.values())).source
    doubts = [
        Doubt(source, f"Only some lines of {field_of(rest[0]).table.name} are typed in.", rest)
        for rest in left_unread(typed, reading.figures)
        if reading.kind != kinds.COVER_LETTER
    ]
    return replace(
        reading,
        figures=reading.figures | typed,
        typed_over=originals,
        checked=reading.checked | set(typed),
        disputed={key: why for key, why in reading.disputed.items() if key not in typed},
        doubts=reading.doubts + doubts,
    )


def _with_rates(reading: Reading, checks: Checks) -> Reading:
    corrections = {
        RateRow.parse(cell): check.correction
        for (key, cell, printed), check in checks.items()
        if (key, printed) == (RATE, reading.printed)
    }
    if corrections and reading.rates and reading.kind == kinds.RATES:
        return replace(reading, rates=corrected(reading.rates, corrections))
    return reading


def _figures(reading: Reading, boxes: dict[str, list[float]]) -> Iterator[PrintedFigure]:
    place = first_number(reading.printed)
    for key, figure in (reading.figures | reading.unconfirmed).items():
        if figure.source.typed:
            continue
        read, state = reading.typed_over.get(key, figure), "confirmed"
        if key in reading.unconfirmed:
            state = "unconfirmed" if key in reading.figures else "contradicted"
        cell = read.source.cell
        # An empty cell has no place of its own, and goes with its neighbour.
        place = first_number(cell) or place
        legible = read.problem is None
        box = [round(x, 5) for x in reading.boxes[key]] if key in reading.boxes else boxes.get(cell)
        yield PrintedFigure(str(key), cell, place or 1, _shown(read), state, box, legible)


def _shown(figure: Figure) -> str:
    """To every digit that was read, since that is what a person confirms."""
    if figure.problem:
        return figure.problem.found
    unit, value = field_of(figure.key).unit, figure.value
    if not isinstance(value, float):
        return unit.show(value)
    shown = [unit.show(value, extra) for extra in range(9)]
    return next((text for text in shown if parse_number(text) == value), shown[-1])


def first_number(place: str) -> int:
    """Of 'page 2, line 7' or 'lines 40 to 90'."""
    number = re.search("[0-9]{1,9}", place)
    return int(number[0]) if number else 0


def _digest(reading: Reading) -> str:
    if not (rates := reading.rates):
        return ""
    columns = rates.plan, rates.area, rates.effective, rates.expiration, rates.age
    cents = rates.non_tobacco, rates.tobacco
    return hashlib.sha256(repr([list(each) for each in (*columns, *cents)]).encode()).hexdigest()
