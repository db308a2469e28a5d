"""Figures as JSON, for keeping. Whatever an earlier release wrote must still load."""

from datetime import date

from ratecalc.core.doubts import Doubt
from ratecalc.core.figures import Figure, Figures, Problem, Source
from ratecalc.core.keys import Index, Key, new
from ratecalc.core.memo import Memo
from ratecalc.core.plain_json import Json
from ratecalc.core.units import Unit
from ratecalc.templates import FIELDS

FORMAT_VERSION = 2
"""2 added the doubts."""


def dump_figures(figures: Figures) -> Json:
    """Lists, not objects: PostgreSQL does not keep the order of an object's keys."""
    sheets = list(dict.fromkeys(figure.source[:2] for figure in figures))
    number = {sheet: at for at, sheet in enumerate(sheets)}
    return {
        "format": FORMAT_VERSION,
        "sheets": [list(sheet) for sheet in sheets],
        "figures": [
            [
                str(figure.key),
                figure.value.isoformat() if isinstance(figure.value, date) else figure.value,
                number[figure.source[:2]],
                figure.source.cell,
                figure.precision,
                figure.blank,
                list(figure.problem) if figure.problem else None,
            ]
            for figure in figures
        ],
        "withheld": [[str(key), reason] for key, reason in figures.withheld.items()],
        "disputed": [[str(key), reason] for key, reason in figures.disputed.items()],
        "doubts": [
            [
                *(list(d.source), d.reason, list(map(str, d.figures)), d.text, d.place),
                *(list(d.guesses), list(d.arithmetic)),
            ]
            for d in figures.doubts
        ],
    }


def load_figures(stored: Json) -> Figures:
    if stored["format"] > FORMAT_VERSION:
        raise ValueError(f"figures of format {stored['format']} need a later release")
    figures, sheets = [], stored["sheets"]
    # A field's name and a plan's id recur by the thousand, and are held once.
    fields: Memo[str, tuple[str, Unit]] = Memo(lambda name: (name, FIELDS[name].unit))
    places: Memo[str, Index] = Memo(lambda text: Key.parse(f"[{text}" if text else "").members)
    for name, value, sheet, cell, precision, blank, problem in stored["figures"]:
        field, _, members = name.partition("[")
        field, unit = fields[field]
        if value is not None and unit.style != "text":
            value = float(value) if unit.numeric else date.fromisoformat(value)
        key, source = new(Key, (field, places[members])), new(Source, (*sheets[sheet], cell))
        problem = problem and Problem(*problem)
        figures.append(new(Figure, (key, value, source, precision, blank, problem)))
    withheld, disputed = (
        {Key.parse(name): reason for name, reason in stored[part]}
        for part in ("withheld", "disputed")
    )
    doubts = (
        Doubt(
            Source(*source), reason, tuple(map(Key.parse, keys)), text, place, (*guesses,), (*ids,)
        )
        for source, reason, keys, text, place, guesses, ids in stored.get("doubts", ())
    )
    return Figures(figures, withheld, disputed, doubts)
