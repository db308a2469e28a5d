"""Figures of the cover letter that the actuary types in, where they were not read."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.figures import TYPED, Figure, Source
from ratecalc.core.keys import Key
from ratecalc.core.units import COUNT, Value
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.values import parse_date, parse_number, printed_precision
from ratecalc.reading.result import Reading
from ratecalc.templates import vocabulary
from ratecalc.templates.letter import Letter

TYPABLE = {field.id.rpartition(".")[2]: field for field in Letter.all}
"""By the names that `with_typed_figures` takes: "average_change", "lives" and so on."""

LONGEST_ENTRY = 200

_FIVE_DIGITS = re.compile(r"[0-9]{5}"), "five digits"
_SHAPES = {
    Letter.naic: _FIVE_DIGITS,
    Letter.issuer_id: _FIVE_DIGITS,
    Letter.serff_number: (vocabulary.SERFF_NUMBER, "a tracking number such as CABC-131915679"),
}


class BadEntries(ValueError):
    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(errors)
        self.errors = errors
        """For each name whose text cannot be used, what to type instead."""

    def __str__(self) -> str:
        return " ".join(self.errors.values())


def with_typed_figures(reading: Reading, entries: Mapping[str, str]) -> Reading:
    """A copy of the reading with these figures in it. An empty entry changes nothing.

    Raises BadEntries.
    """
    typed = parse_entries(entries, reading.file)
    labels = {field.label for field in TYPABLE.values() if field.key() in typed}
    settled = {why for key, why in reading.disputed.items() if key in typed}
    notes = [note for note in reading.notes if note not in settled]
    for field in TYPABLE.values():
        if figure := typed.get(field.key()):
            note = f"{field.label} was {TYPED} as {field.unit.show(figure.value)}"
            read = reading.figures.get(figure.key)
            if read and read.value != figure.value:
                note += f", in place of {field.unit.show(read.value)} ({read.source.cell})"
            notes.append(f"{note}.")
    return replace(
        reading,
        figures=reading.figures | typed,
        typed_over={key: reading.figures[key] for key in typed if key in reading.figures},
        disputed={key: why for key, why in reading.disputed.items() if key not in typed},
        notes=notes,
        tables_missing=[label for label in reading.tables_missing if label not in labels],
    )


def parse_entries(entries: Mapping[str, str], file: str = "") -> dict[Key, Figure]:
    """Raises BadEntries, with every entry that is at fault."""
    figures, errors = {}, {}
    for name, entry in entries.items():
        field, text = TYPABLE.get(name), as_text(entry)
        if field is None:
            errors[name] = f"{quoted(name)} is not a figure of the cover letter."
        elif text:
            value, wanted = _parse(field, text)
            if value is None:
                errors[name] = f"{field.label} is {quoted(text)}. Enter {wanted}."
                continue
            inexact = isinstance(value, float) and not field.unit.exact
            precision = printed_precision(text) if inexact else 0.0
            figures[field.key()] = Figure(field.key(), value, Source(file, "", TYPED), precision)
    low, high = (figures.get(f.key()) for f in (Letter.minimum_change, Letter.maximum_change))
    if low and high and float(str(low.value)) > float(str(high.value)):
        errors["maximum_change"] = "The maximum rate change is below the minimum."
    if errors:
        raise BadEntries(errors)
    return figures


def _parse(field: Field, text: str) -> tuple[Value | None, str]:
    """The value or None, and what a good entry looks like."""
    number, is_percent = parse_number(text) if re.search("[0-9]", text) else None, "%" in text
    if field.unit.style == "percent":
        # 0.5 could mean 0.5% or 50%.
        fits = number is not None and is_percent and -1 <= number <= 10
        return number if fits else None, "a percentage with its % sign, such as -3.5%"
    if field.unit is COUNT:
        fits = number is not None and number >= 0 and number.is_integer() and not is_percent
        return number if fits else None, "a whole number"
    if field.unit.numeric:
        return None if is_percent else number, "an amount in dollars, such as -$696,619"
    if field is Letter.effective_date:
        return parse_date(text), "a date as month/day/year"
    if field is Letter.market:
        market = vocabulary.market(text)
        return market if market in vocabulary.MARKET_NAMES else None, "Individual or Small group"
    if field in _SHAPES:
        shape, wanted = _SHAPES[field]
        return text.upper() if shape.fullmatch(text.upper()) else None, wanted
    fits = text.isprintable() and len(text) <= LONGEST_ENTRY
    return text if fits else None, f"at most {LONGEST_ENTRY} characters"
