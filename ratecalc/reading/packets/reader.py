"""Reading a packet: its split, each document's figures, and its correspondence."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import groupby

from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.units import Value
from ratecalc.reading import kinds, prose
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.text import decode
from ratecalc.reading.mappings import NO_MAPPINGS
from ratecalc.reading.packet import (
    CORRESPONDENCE,
    PART_NAMES,
    REDACTED,
    TEMPLATES,
    Packet,
    PacketPart,
)
from ratecalc.reading.packets.columns import in_columns
from ratecalc.reading.packets.exchanges import exchanges
from ratecalc.reading.packets.identity import identity_in, quoted_in
from ratecalc.reading.packets.lines import PacketLine, Row, pdf_lines, row_of, text_lines
from ratecalc.reading.packets.question_tables import tabbed
from ratecalc.reading.packets.spaced import is_spaced, spaced_rows
from ratecalc.reading.packets.split import is_packet, lines_of, split
from ratecalc.reading.packets.tables import PrintedTables
from ratecalc.reading.packets.tiles import sheets_of
from ratecalc.reading.packets.words import PrintedPage, pdf_page
from ratecalc.reading.prose.memorandum import memoranda
from ratecalc.reading.prose.parts import Text
from ratecalc.reading.result import Reading

Scans = Mapping[int, PrintedPage]
"""What was made out of scanned pages, by their numbers."""

_Own = tuple[PacketPart, Sequence[PacketLine]]


class PacketReader:
    def __init__(self, content: Content, scans: Scans | None = None) -> None:
        self._content, self._scans = content, scans or {}
        self._mappings = NO_MAPPINGS
        self._paged = content.container == "pdf"
        if content.container in ("text", "csv"):
            self._lines = text_lines(decode(content.data) or "", content.pages)
        elif content.container == "docx":
            self._lines = text_lines("\n".join(content.pages), content.pages)
        else:
            self._lines = pdf_lines(content.pages)
        self.parts = split(self._lines, self._paged)

    @property
    def recognizes(self) -> bool:
        return is_packet(self.parts)

    def read(self, reading: Reading, corrected: Sequence[PacketPart] = ()) -> None:
        """`corrected` is a reviewer's split, in place of the one found. Raises UnreadableFile."""
        parts = sorted(corrected, key=lambda part: (part.first, part.skip)) or self.parts
        if not any(line.text for line in self._lines):
            raise UnreadableFile("It is marked as a packet, but no text can be taken from it.")
        self._check(parts)
        self._mappings = reading.mappings
        packet = Packet("page" if self._paged else "line", parts, {})
        owned = list(zip(parts, lines_of(parts, self._lines, self._paged), strict=True))
        for number in packet.submissions:
            own = [each for each in owned if each[0].submission == number]
            packet.readings[number] = list(self._documents(packet, own))
        packet.exchanges = exchanges(self._with_question_tables(owned), self._paged)
        latest_first = sorted(owned, key=lambda each: -each[0].submission)
        written = [_text(lines) for part, lines in latest_first if part.kind in kinds.PROSE]
        packet.identity = identity_in(_text(self._lines), written)
        if not any(part.kind in TEMPLATES for part in parts):
            packet.quoted = quoted_in(self._lines, self._paged)
        reading.packet, reading.pages = packet, self._content.pages

    def _with_question_tables(self, owned: list[_Own]) -> list[_Own]:
        if not self._paged:
            return owned
        import pypdfium2

        with closing(pypdfium2.PdfDocument(self._content.data)) as document:
            return [
                (part, tabbed(document, lines) if part.kind in CORRESPONDENCE else lines)
                for part, lines in owned
            ]

    def _check(self, parts: Sequence[PacketPart]) -> None:
        last, unit = self._lines[-1], "page" if self._paged else "line"
        end = last.page if self._paged else last.number
        for part in parts:
            if part.kind not in PART_NAMES or part.submission < 1:
                raise UnreadableFile(f"Its split has a part that is not known ({part.kind}).")
            if not 1 <= part.first <= part.last <= end:
                raise UnreadableFile(
                    f"Its split has {unit}s {part.first} to {part.last}, and it ends at {end}."
                )

    def _documents(self, packet: Packet, owned: list[_Own]) -> Iterator[Reading]:
        for part, lines in owned:
            if part.kind in kinds.PROSE and lines:
                yield self._prose(packet, part, lines)
        read: dict[str, Reading] = {}
        for kind in sorted(TEMPLATES, key=kinds.RATES.__eq__):
            if own := [each for each in owned if each[0].kind == kind and each[1]]:
                read[kind] = self._template(packet, own, list(read.values()))
        yield from (read[kind] for kind in TEMPLATES if kind in read)

    def _new(self, packet: Packet, owned: list[_Own]) -> Reading:
        parts = [part for part, _ in owned]
        reading = Reading(self._content.file, parts[0].kind, mappings=self._mappings)
        reading.printed = " and ".join(map(packet.span, parts))
        reading.scanned = sorted({line.page for _, own in owned for line in own} & set(self._scans))
        if any(part.redacted for part in parts):
            reading.notes.append(REDACTED)
        return reading

    def _prose(self, packet: Packet, part: PacketPart, lines: Sequence[PacketLine]) -> Reading:
        reading = self._new(packet, [(part, lines)])
        reading.pages = [""] * lines[-1].page
        for page, own in groupby(lines, key=lambda line: line.page):
            reading.pages[page - 1] = "\n".join(line.text for line in own)
        if part.kind == kinds.COVER_LETTER:
            # Given a text's lines as pages, the letter's reader cites lines.
            pages = reading.pages if self._paged else [line.text for line in lines]
            prose.read(replace(self._content, pages=pages), reading)
            for key, figure in reading.figures.items():
                if not self._paged and figure.source.page:
                    place = f"line {lines[figure.source.page - 1].number}"
                    reading.figures[key] = figure._replace(source=Source(reading.file, "", place))
        reading.version = part.title if part.kind == kinds.MEMORANDUM else ""
        if part.kind == kinds.MEMORANDUM:
            text = Text(reading.file, reading.pages)
            if not self._paged:
                places = [f"line {line.number}" for line in lines]
                text = Text(reading.file, [line.text for line in lines], places)
            reading.memoranda = memoranda(text, [text.whole._replace(version=part.title)])
        return reading

    def _template(self, packet: Packet, owned: list[_Own], others: list[Reading]) -> Reading:
        reading = self._new(packet, owned)
        sheets = [sheet for _, lines in owned for sheet in self._sheets(lines)]
        start = f"{packet.unit} {owned[0][0].first}"
        PrintedTables(reading, packet.boxes, start).read(sheets, self._paged, others)
        return reading

    def _sheets(self, lines: Sequence[PacketLine]) -> list[list[Row]]:
        if not self._paged and is_spaced(lines):
            return [spaced_rows(lines)]
        if not self._paged:
            return [[row_of(line) for line in lines if line.text]]
        import pypdfium2

        with closing(pypdfium2.PdfDocument(self._content.data)) as document:
            numbers = range(lines[0].page, lines[-1].page + 1)
            pages = [self._scans.get(number) or pdf_page(document, number) for number in numbers]
        return [in_columns(rows) for rows in sheets_of(pages)]


def _text(lines: Sequence[PacketLine]) -> str:
    return "\n".join(line.text for line in lines)


def as_reviewed(
    reading: Reading,
    submission: int | None = None,
    confirmed: Mapping[Key, Value | None] | None = None,
    rates_confirmed: bool = False,
) -> Reading:
    """A packet's reading with what the Department has settled, and no need to read it again.

    submission: the one to review, in place of the latest.
    confirmed: its figures that a reviewer has checked against the page, each with its right value,
        or with None where it was read rightly.
    rates_confirmed: a supervisor has checked its rates, so they may be approved.
    """
    packet = reading.packet
    if packet is None:
        return reading
    if submission is not None and submission not in packet.submissions:
        raise ValueError(f"{reading.file} has no submission {submission}")
    settled = replace(
        packet, chosen=submission, confirmed=dict(confirmed or {}), rates_confirmed=rates_confirmed
    )
    return replace(reading, packet=settled)
