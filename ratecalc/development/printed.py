"""A packet's documents as part of a submission. Print is weaker evidence than a workbook."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from ratecalc.core.doubts import Doubt
from ratecalc.core.fields import Table
from ratecalc.core.figures import Figure, Source
from ratecalc.core.keys import Key
from ratecalc.core.units import Value
from ratecalc.core.wording import counted
from ratecalc.development.borne_out import follow_the_age_curve, is_name, same_rates
from ratecalc.development.confirmation import Verdicts, block_of, verdicts
from ratecalc.reading import kinds
from ratecalc.reading.packet import TEMPLATES, Packet
from ratecalc.reading.result import Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import MANUAL
from ratecalc.templates.pa_data import T4
from ratecalc.templates.pa_rate_tables import PaRates
from ratecalc.templates.rates import RatesTable

RATE_FIELDS = {kinds.RATES: RatesTable.rate, kinds.PA_RATE_TABLES: PaRates.rate}
"""A doubt on one of these is a doubt on that document's rates."""


def with_printed_documents(readings: list[Reading]) -> list[Reading]:
    """Each packet is followed by its documents, with what is not confirmed put in doubt."""
    if not any(reading.packet or _is_scanned_letter(reading) for reading in readings):
        return readings
    sent = {reading.kind for reading in readings if not reading.error}
    documents, printed = list[Reading](), _printed_once(readings)
    settled = {key for each in readings for key, f in each.figures.items() if f.source.typed}
    for reading in readings:
        documents.append(reading)
        if packet := reading.packet:
            own = [each for each in printed[id(packet)] if each.kind not in sent]
            notes = _notes(packet, sent, printed[id(packet)])
            documents[-1] = replace(reading, notes=[*notes, *reading.notes])
            documents += (_corrected(each, packet.confirmed) for each in own)
            settled |= set(packet.confirmed)
    found = verdicts(documents, settled.union(*(each.checked for each in documents)))
    # A supervisor confirms the Rates Table, which says nothing of how the PA tables were read.
    rated = {(d.file, kinds.RATES) for d in readings if d.packet and d.packet.rates_confirmed}
    return [
        _with_doubts(each, found, (each.file, each.kind) in rated or _borne_out(each, documents))
        if each.printed or _is_scanned_letter(each)
        else each
        for each in documents
    ]


def _printed_once(readings: list[Reading]) -> dict[int, list[Reading]]:
    """Each packet's documents, by its id. Several files may be versions, or parts of one packet."""
    packets = [reading.packet for reading in readings if reading.packet]
    days = {id(each): each.submissions[each.reviewed] for each in packets}
    newest = max(filter(None, days.values()), default=None)
    found = {id(each): each.documents() for each in packets}
    for kind in (kinds.COVER_LETTER, kinds.MEMORANDUM, *TEMPLATES):
        holders = [key for key, own in found.items() if any(d.kind == kind for d in own)]
        current = [key for key in holders if days[key] in (None, newest)] or holders
        if kind in TEMPLATES and len(current) > 1:
            copies = [(d, key) for key in current for d in found[key] if d.kind == kind]
            fullest, key = max(copies, key=lambda each: len(each[0].figures))
            current = [key]
            found[key] = [_cut_short(d) if d is fullest else d for d in found[key]]
        for key in set(holders) - set(current):
            found[key] = [each for each in found[key] if each.kind != kind]
    return found


def _cut_short(reading: Reading) -> Reading:
    reason = (
        f"The “{kinds.NAMES[reading.kind]}” is printed in more than one file, and only one was "
        "read. Join the parts of the packet into one file."
    )
    about = (RATE_FIELDS[reading.kind].key(),) if reading.kind in RATE_FIELDS else ()
    return replace(reading, doubts=[*reading.doubts, Doubt(Source(reading.file), reason, about)])


def _is_scanned_letter(reading: Reading) -> bool:
    return reading.kind == kinds.COVER_LETTER and bool(reading.scanned)


def _notes(packet: Packet, sent: set[str], used: list[Reading]) -> Iterator[str]:
    dates = packet.submissions
    if len(dates) > 1:
        day = dates[packet.reviewed]
        which = "The latest" if packet.reviewed == max(dates) else f"Submission {packet.reviewed}"
        dated = f", dated {day:%B} {day.day}, {day.year}," if day else ""
        yield f"It holds {len(dates)} submissions. {which}{dated} is reviewed."
    for kind in dict.fromkeys(each.kind for each in packet.documents() if each.kind in sent):
        yield f"Its print of the “{kinds.NAMES[kind]}” is not used, as that file was sent too."
    passed_over = {each.kind for each in packet.documents()} - {each.kind for each in used} - sent
    for kind in sorted(passed_over):
        yield f"Its print of the “{kinds.NAMES[kind]}” is not used, as another file prints it too."


def _corrected(reading: Reading, confirmed: Mapping[Key, Value | None]) -> Reading:
    figures = dict(reading.figures)
    for key in confirmed.keys() & figures.keys():
        if (value := confirmed[key]) is not None:
            unit = field_of(key).unit
            value = float(value) if isinstance(value, int) else value
            precision = unit.precision(value) if isinstance(value, float) else 0.0
            figures[key] = Figure(key, value, figures[key].source, precision)
    doubts = (
        replace(doubt, figures=tuple(key for key in doubt.figures if key not in confirmed))
        for doubt in reading.doubts
    )
    return replace(reading, figures=figures, doubts=list(doubts))


def _borne_out(reading: Reading, documents: list[Reading]) -> bool:
    if not reading.rates:
        return True
    others = (each.rates for each in documents if each.rates and each is not reading)
    if any(same_rates(reading.rates, other) for other in others):
        return True
    # Only the federal table names the plan in each row. A wide table's columns may have slipped.
    is_whole = reading.kind == kinds.RATES and not reading.not_understood
    return is_whole and follow_the_age_curve(reading.rates, bool(reading.scanned))


def _with_doubts(reading: Reading, found: Verdicts, rates_hold: bool) -> Reading:
    """An unconfirmed figure of a table that is garbled is left out, and so never quoted."""
    if reading.kind in kinds.PROSE and not reading.scanned:
        return reading
    open_: dict[str, list[Figure]] = defaultdict(list)
    for key, figure in reading.figures.items():
        is_read = reading.printed or figure.source.page in reading.scanned
        if is_read and key not in found.confirmed and not is_name(key):
            table, half = block_of(key)
            open_[table.manual_name if half == MANUAL else table.name].append(figure)
    doubts = [_doubt(name, figures, found) for name, figures in open_.items()]
    garbled = _garbled_tables(reading, found) if reading.printed else set()
    for name, lost in _lost_lines(reading, garbled, found):
        if name in open_:
            at = list(open_).index(name)
            doubts[at] = replace(doubts[at], figures=doubts[at].figures + lost.figures)
        else:
            doubts.append(lost)
    if reading.kind in RATE_FIELDS and not rates_hold and reading.rates:
        source = Source(reading.file, "", next(iter(reading.rates.sheet), ""))
        reason = (
            f"The rates printed in the “{kinds.NAMES[reading.kind]}” are not borne out by the age "
            "curve or by another document."
        )
        doubts.append(Doubt(source, reason, (RATE_FIELDS[reading.kind].key(),)))
    unconfirmed = {figure.key: figure for figures in open_.values() for figure in figures}
    numbers = (key for key, figure in unconfirmed.items() if isinstance(figure.value, float))
    left_out = found.contradicted | {key for key in numbers if field_of(key).table in garbled}
    kept = {key: each for key, each in reading.figures.items() if key not in left_out}
    return replace(reading, figures=kept, unconfirmed=unconfirmed, doubts=reading.doubts + doubts)


def _does_not_close(figure: Figure, found: Verdicts) -> bool:
    """The templates print #DIV/0! in every row that is not in use."""
    is_error = figure.problem is not None and figure.problem.kind == "error"
    return figure.key in found.contradicted and not is_error


def _garbled_tables(reading: Reading, found: Verdicts) -> set[type[Table]]:
    """Those that do not close, or have a line that was not made out."""
    tables: dict[type[Table], list[Figure]] = defaultdict(list)
    for key, figure in reading.figures.items():
        tables[field_of(key).table].append(figure)
    strays = [_position(source) for source, _ in reading.not_understood]

    def is_garbled(figures: list[Figure]) -> bool:
        places = [_position(figure.source) for figure in figures]
        first, last = min(places), max(places)
        has_stray = any(first[:-1] <= each[:-1] <= last[:-1] for each in strays if each)
        return has_stray or any(_does_not_close(figure, found) for figure in figures)

    return {table for table, figures in tables.items() if is_garbled(figures)}


def _lost_lines(
    reading: Reading, garbled: Collection[type[Table]], found: Verdicts
) -> Iterator[tuple[str, Doubt]]:
    """A line that a garbled table, or a failing tie, seems to lack may well be printed."""
    firsts = {field_of(key).table: figure for key, figure in reversed(reading.figures.items())}
    read = {key.field for key in reading.figures}
    for table, figure in firsts.items():
        unread = (field for field in table.all if field.id not in read)
        if lost := tuple(each.key() for each in unread if table in garbled or each in found.lost):
            reason = f"{table.name} may have lines that could not be made out from its print."
            yield table.name, Doubt(figure.source, reason, lost)
    for basis, months in _history(reading).items():
        if len(months) <= max(months) - min(months):
            name = T4.manual_name if basis == MANUAL else T4.name
            reason = f"{name} has months that could not be made out from its print."
            yield name, Doubt(firsts[T4].source, reason, (T4.allowed_pmpm.key(basis),))


def _history(reading: Reading) -> dict[str, set[int]]:
    """The months that trend is fitted to, numbered in turn."""
    found: dict[str, set[int]] = defaultdict(set)
    for key in reading.figures:
        if key.field == T4.allowed_pmpm.id:
            basis, (year, month) = key.members[0], key.members[1].split("-")
            found[basis].add(12 * int(year) + int(month))
    return found


def _position(source: Source) -> list[int]:
    """Its page, if it has one, then its line and item."""
    numbers = list(map(int, re.findall(r"\d+", source.cell)))
    return numbers if "item" in source.cell else [*numbers, 0]


def _doubt(table: str, figures: list[Figure], found: Verdicts) -> Doubt:
    broken = [figure for figure in figures if _does_not_close(figure, found)]
    count = counted(len(figures), "figure")
    if broken:
        reason = f"{table} does not close as it was read from print, leaving {count} unconfirmed."
    else:
        reason = f"{table} prints {count} that no arithmetic or other document confirms."
    keys = tuple(each.key for each in figures)
    return Doubt((broken or figures)[0].source, reason, keys, printed=table)
