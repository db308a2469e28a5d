"""Figures as JSON, for keeping. Whatever an earlier release wrote must still load."""

from datetime import date

from ratecalc.core.doubts import Doubt
from ratecalc.core.figures import Figure, Figures, Problem, Source
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json
from ratecalc.templates import field_of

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
    figures = []
    for name, value, sheet, cell, precision, blank, problem in stored["figures"]:
        key = Key.parse(name)
        unit = field_of(key).unit
        if value is not None and unit.style != "text":
            value = float(value) if unit.numeric else date.fromisoformat(value)
        file, sheet_name = stored["sheets"][sheet]
        source = Source(file, sheet_name, cell)
        figures.append(Figure(key, value, source, precision, blank, problem and Problem(*problem)))
    withheld, disputed = (
        {Key.parse(name): reason for name, reason in stored[part]}
        for part in ("withheld", "disputed")
    )
    doubts = (
        Doubt(Source(*source), reason, tuple(map(Key.parse, keys)), text, place, *map(tuple, rest))
        for source, reason, keys, text, place, *rest in stored.get("doubts", ())
    )
    return Figures(figures, withheld, disputed, doubts)
