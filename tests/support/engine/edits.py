"""Changes to a filing's readings: far quicker than saving a workbook and reading it again.

An edit is any function that changes a list of readings in place.
"""

import copy
from dataclasses import fields
from types import SimpleNamespace

from ratecalc.core.figures import Figures, Source
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.reading import kinds
from ratecalc.reading.result import interpret
from ratecalc.templates import field_of
from ratecalc.templates.identity import STATING
from tests.support.engine.filings import readings_of


def edited(sample, *edits):
    """The readings of a sample (a name or a path) after these edits."""
    readings = [_copy(reading) for reading in readings_of(sample)]
    for edit in edits:
        edit(readings)
    return readings


def _copy(holder):
    twin = copy.copy(holder)
    for name, value in vars(holder).items():
        if isinstance(value, list | dict):
            setattr(twin, name, value.copy())
        elif name == "rates" and value:
            setattr(twin, name, _copy(value))
    return twin


def reading_with(readings, key):
    """The reading that holds this figure, or else its table."""
    table = field_of(key).table
    holders = [reading for reading in readings if key in reading.figures] or [
        reading for reading in readings if any(field_of(k).table is table for k in reading.figures)
    ]
    assert holders, f"no document holds {key}"
    return holders[0]


def put(key, value):
    """Type a value into a figure's cell. A figure that is not there gets a cell of its own."""

    def edit(readings):
        reading = reading_with(readings, key)
        old = reading.figures.get(key)
        source = old.source if old else Source(reading.file, "added", str(key))
        typed = float(value) if isinstance(value, int) else value
        reading.state(key, field_of(key), typed, source)

    return edit


def recalculated(key, value):
    """Type a value in, and work out the rest of that workbook again as Excel would."""

    def edit(readings):
        reading = reading_with(readings, key)
        after = Development(Figures(reading.figures.values())).recomputer({key: value})
        for other, figure in list(reading.figures.items()):
            if isinstance(figure.value, float) and not figure.blank:
                put(other, after(other))(readings)

    return edit


def restate(fact, value):
    """Have every document that states an identifying fact, such as the market, state this."""

    def edit(readings):
        for key in (field.key() for field in STATING[fact]):
            if any(key in reading.figures for reading in readings):
                put(key, value)(readings)

    return edit


def scale(key, factor):
    def edit(readings):
        scaled = reading_with(readings, key).value(key) * factor
        put(key, round(scaled, field_of(key).unit.decimals))(readings)

    return edit


def garble(key, cell):
    """Put what is no value into a figure's cell, such as '#REF!'."""

    def edit(readings):
        figures = reading_with(readings, key).figures
        problem = interpret(cell, field_of(key).unit)
        figures[key] = figures[key]._replace(value=None, problem=problem)

    return edit


def doubted(*keys):
    """Have the reader doubt these figures. A key without its members stands for a column."""

    def edit(readings):
        reading = reading_with(readings, keys[0])
        reading.doubt(Source(reading.file, "doubted", "A1"), "The reader is unsure.", keys)

    return edit


def remove(*unwanted):
    """Take out figures: each argument is a key, a field or a table."""

    def edit(readings):
        for each in unwanted:
            found = [(r, key) for r in readings for key in r.figures if _is_of(key, each)]
            assert found, f"no document holds {each}"
            for reading, key in found:
                del reading.figures[key]

    return edit


def _is_of(key, each):
    return key == each if isinstance(each, Key) else each in (field_of(key), field_of(key).table)


def without(*unwanted_kinds):
    def edit(readings):
        readings[:] = [reading for reading in readings if reading.kind not in unwanted_kinds]

    return edit


def add(reading):
    return lambda readings: readings.append(_copy(reading))


def each_rate(change, kind=kinds.RATES, **where):
    """Call `change` on each rate that matches, as in `each_rate(f, age="21", area=6)`.

    It gets the row as an object, in cents, and sets its attributes, or `dropped` to remove it.
    """

    def edit(readings):
        table = next(reading for reading in readings if reading.kind == kind).rates
        names = [column.name for column in fields(table)]
        rows = [
            SimpleNamespace(dropped=False, **dict(zip(names, values, strict=True)))
            for values in zip(*(getattr(table, name) for name in names), strict=True)
        ]
        chosen = [r for r in rows if all(getattr(r, name) == v for name, v in where.items())]
        assert chosen, f"no rate has {where}"
        for row in chosen:
            change(row)
        for name in names:
            setattr(table, name, [getattr(row, name) for row in rows if not row.dropped])

    return edit


def scale_rates(factor, kind=kinds.RATES, columns=("non_tobacco", "tobacco"), **where):
    def change(rate):
        for column in columns:
            if cents := getattr(rate, column):
                setattr(rate, column, round(cents * factor))

    return each_rate(change, kind, **where)


def drop_rates(kind=kinds.RATES, **where):
    return each_rate(lambda rate: setattr(rate, "dropped", True), kind, **where)
