"""A packet of another year or issuer, sent with a filing's own workbooks."""

from dataclasses import replace

from ratecalc.reading import kinds
from ratecalc.reading.packet import TEMPLATES
from ratecalc.reading.result import Reading
from ratecalc.templates.identity import STATING, Fact

_OTHER: dict[Fact, str] = {"issuer_id": "issuer", "market": "market", "effective_date": "plan year"}


def without_enclosed_packets(readings: list[Reading]) -> list[Reading]:
    """Its print must not stand in for a document that this filing lacks."""
    if not any(reading.packet for reading in readings):
        return readings
    workbooks = [each for each in readings if each.kind in TEMPLATES and not each.error]
    return [_as_enclosure(each, workbooks) for each in readings]


def _as_enclosure(reading: Reading, workbooks: list[Reading]) -> Reading:
    for fact, what in _OTHER.items():
        printed = reading.packet.identity.get(fact) if reading.packet else None
        values = (each.value(field.key()) for each in workbooks for field in STATING[fact])
        length = len("2020") if fact == "effective_date" else None
        stated = {str(value)[:length] for value in values if value}
        if printed and stated and printed[:length] not in stated:
            note = f"It is a packet of another {what} than the workbooks, so it is only kept."
            return replace(reading, kind=kinds.SUPPORTING, packet=None, notes=[note])
    return reading
