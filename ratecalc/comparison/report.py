"""A comparison as JSON. This shape is a public contract: add to it, never change it."""

from dataclasses import asdict

from ratecalc.comparison.attribution import Attributed, Attribution, attribute
from ratecalc.comparison.cells import CellChanges
from ratecalc.comparison.documents import DocumentChange
from ratecalc.comparison.figures import FigureChange
from ratecalc.comparison.headline import LINES
from ratecalc.comparison.rates import RateChanges
from ratecalc.comparison.whole import Comparison
from ratecalc.core.plain_json import Json, plain
from ratecalc.rating.rates import RateSet


def comparison_json(comparison: Comparison) -> Json:
    old, new = comparison.headlines
    figures = comparison.figures
    headline = {
        name: {"old": plain(getattr(old, name)), "new": plain(getattr(new, name))} for name in LINES
    }
    return {
        "nothing_changed": comparison.nothing_changed,
        "warnings": comparison.warnings,
        "caveats": comparison.caveats,
        "average_rate_change": headline.pop("average_change"),
        **headline,
        "attribution": bars_json(comparison.attribution),
        "average_rate": _waterfall_json(comparison.rate_attribution),
        "changes": [
            *(_change_json(change, "input") for change in figures.inputs),
            *(_change_json(change, "result") for change in figures.results),
        ],
        "plans": [asdict(change) for change in comparison.plans],
        "rates": _rates_json(comparison.rates),
        "documents": [
            _document_json(change, comparison.cells.get(change.document.name))
            for change in comparison.documents
        ],
        "findings": asdict(comparison.findings),
    }


def plan_json(comparison: Comparison, plan: str) -> Json:
    waterfalls = {m: attribute(comparison.old, comparison.new, plan, m) for m in Attributed}
    return {
        "plan_id": plan,
        "rate_change": _waterfall_json(waterfalls[Attributed.CHANGE]),
        "rate": _waterfall_json(waterfalls[Attributed.RATE]),
    }


def _waterfall_json(attribution: Attribution | None) -> Json | None:
    if attribution is None:
        return None
    ends = {"old": plain(attribution.old), "new": plain(attribution.new)}
    return {**ends, "bars": bars_json(attribution)}


def bars_json(attribution: Attribution | None) -> list[Json]:
    return [
        {"driver": bar.id, "label": bar.label, "points": plain(bar.points), "flagged": bar.flagged}
        for bar in (attribution.bars if attribution else [])
    ]


def _change_json(change: FigureChange, role: str) -> Json:
    sources = {"new": change.new_source, "old": change.old_source}
    return {
        "label": change.label,
        "old": plain(change.old),
        "new": plain(change.new),
        "difference": plain(change.difference),
        "cells": [{**cell._asdict(), "side": side} for side, cell in sources.items() if cell],
        "figure": str(change.key),
        "unit": change.unit.name,
        "role": role,
        "driver": change.driver,
        "typed_over": change.typed_over,
    }


def _rates_json(rates: RateChanges) -> Json:
    def place(each: RateSet) -> Json:
        period = {
            "effective_date": plain(each.effective),
            "expiration_date": plain(each.expiration),
        }
        return {"plan_id": each.plan, "rating_area": each.area, **period}

    return {
        "changed": [
            {
                "plan_id": cell.plan,
                "old_plan_id": cell.old_plan,
                "rating_area": cell.area,
                "age_21_change": plain(cell.change),
                "minimum_change": plain(cell.span[0]),
                "maximum_change": plain(cell.span[1]),
            }
            for cell in rates.cells
            if cell.changed
        ],
        "added": [place(each) for each in rates.added],
        "dropped": [place(each) for each in rates.dropped],
        "redated": [{"old": place(pair.old), "new": place(pair.new)} for pair in rates.redated],
    }


def _document_json(change: DocumentChange, cells: CellChanges | None) -> Json:
    redline = change.redline
    return {
        "file": change.document.name,
        "kind": change.document.kind,
        "event": change.event,
        "previous": change.previous and change.previous.name,
        "edits": None if redline is None else [edit._asdict() for edit in redline.edits],
        "workbook": None
        if cells is None
        else {**vars(cells), "cells": [cell._asdict() for cell in cells.cells]},
    }
