"""The terminal form of `ratedesk diff`."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from ratecalc.comparison.attribution import Attribution
from ratecalc.comparison.cells import CellChanges
from ratecalc.comparison.figures import FigureChange
from ratecalc.comparison.headline import LINES
from ratecalc.comparison.rates import AreaChange
from ratecalc.comparison.redline import Edit
from ratecalc.comparison.whole import Comparison
from ratecalc.core.rounding import decimal, percent
from ratecalc.core.wording import listing
from ratedesk.console.terminal import printable, table, wrapped

_SHOWN = 12
"""Of each list that may be long. The JSON has them all."""


def render(comparison: Comparison) -> str:
    if comparison.nothing_changed:
        return comparison.verdict
    parts = (_headline, _waterfalls, _inputs, _plans, _rates, _documents, _findings)
    return printable("\n\n".join(filter(None, ("\n".join(part(comparison)) for part in parts))))


def _headline(comparison: Comparison) -> Iterator[str]:
    yield from (wrapped(f"WARNING: {warning}", 0) for warning in comparison.warnings)
    yield from filter(None, [comparison.verdict])
    rows = [
        (label, *(unit.show(getattr(side, name)) for side in comparison.headlines))
        for name, (label, unit) in LINES.items()
    ]
    if stated := [row for row in rows if any(row[1:])]:
        yield from table(("AS FILED", "Old", "New"), stated)


def _waterfalls(comparison: Comparison) -> Iterator[str]:
    yield from _waterfall("WHAT MOVED THE AVERAGE CHANGE", comparison.attribution)
    if comparison.across_years:
        yield from _waterfall("WHAT MOVED THE AVERAGE RATE", comparison.rate_attribution)


def _waterfall(title: str, attribution: Attribution | None) -> Iterator[str]:
    if not attribution or not attribution.bars:
        return
    rows = [
        (bar.label + " (!)" * bar.flagged, f"{decimal(bar.points, 2, signed=True)}")
        for bar in attribution.bars
    ]
    old, new = attribution.unit.show_apart(attribution.old, attribution.new)
    total = sum(bar.points for bar in attribution.bars)
    yield from table(
        (title, "Points"), [*rows, (f"From {old} to {new}", f"{decimal(total, 2, signed=True)}")]
    )
    if attribution.document:
        yield f"  By the formulas of {attribution.document}."
    else:
        yield "  The two sides have no rate development in common, so no driver can be measured."


def _inputs(comparison: Comparison) -> Iterator[str]:
    figures = comparison.figures
    if not figures:
        return
    yield f"CHANGED INPUTS: {len(figures.inputs):,}"
    for driver, group in groupby(figures.inputs, key=lambda change: change.driver):
        yield f"  {driver.label if driver else 'Other entries'}"
        yield from _some([_figure(change) for change in group], 4)
    yield f"CHANGED RESULTS: {len(figures.results):,}" + " (see --json)" * bool(figures.inputs)
    if not figures.inputs:
        yield from _some([_figure(change) for change in figures.results], 4)


def _figure(change: FigureChange) -> str:
    old, new, difference = change.shown
    cell = change.new_source or change.old_source
    moved = f"{old or 'not stated'} to {new or 'not stated'}"
    notes = filter(None, (difference, "typed over its formula" * change.typed_over))
    return f"{change.label}: {', '.join((moved, *notes))} [{cell and (cell.cell or cell.file)}]"


def _plans(comparison: Comparison) -> Iterator[str]:
    if comparison.plans:
        yield "PLANS"
        yield from (wrapped(str(change), 2, 2) for change in comparison.plans)


def _rates(comparison: Comparison) -> Iterator[str]:
    rates = comparison.rates
    if not rates:
        return
    rows = [
        (plan if plan == was else f"{plan} (was {was})", *map(_heat, cells))
        for plan, was, cells in rates.rows
        if any(cell and cell.changed for cell in cells)
    ]
    yield from table(("RATES AT AGE 21", *(f"Area {a}" for a in rates.areas if rows)), rows)
    if any("*" in text for row in rows for text in row[1:]):
        yield "  * Other ages, periods or tobacco rates moved by a different amount."
    redated = [pair.new for pair in rates.redated]
    for what, sets in (("Added", rates.added), ("Dropped", rates.dropped), ("Redated", redated)):
        if sets:
            yield wrapped(f"{what}: {listing(map(str, sets), 3)}.", 2, 2)


def _heat(cell: AreaChange | None) -> str:
    if cell is None or cell.change is None:
        return ""
    return f"{percent(cell.change, 2, signed=True)}" + "*" * cell.uneven


def _documents(comparison: Comparison) -> Iterator[str]:
    yield from ["DOCUMENTS"] if comparison.documents else []
    for change in comparison.documents:
        name, previous = change.document.name, change.previous
        against = f" (against {previous.name})" if previous and previous.name != name else ""
        yield f"  {name}: {change.event}{against}"
        if change.redline is not None:
            yield from _some([_edit(e) for e in change.redline.edits] or ["No word changed."], 4)
        if name in comparison.cells:
            yield from _cells(comparison.cells[name])


def _edit(edit: Edit) -> str:
    marked = (
        f"{opening}{textwrap.shorten(text, 160)}{closing}"
        for opening, text, closing in (("[-", edit.removed, "-]"), ("{+", edit.added, "+}"))
        if text
    )
    words = (*edit.before.split()[-5:], *marked, *edit.after.split()[:3])
    return f"Page {edit.new_page}: {' '.join(words)}"


def _cells(changes: CellChanges) -> Iterator[str]:
    yield from _some(changes.remarks, 4)
    cells = [f"{c.place}: {c.old or 'empty'} to {c.new or 'empty'}" for c in changes.cells]
    yield from _some(cells, 4, changes.count)


def _findings(comparison: Comparison) -> Iterator[str]:
    findings = comparison.findings
    groups = {
        "New": findings.new,
        "Still open": findings.still_open,
        "Fixed": findings.fixed,
        "Gone, but its rule could not be run in full": findings.not_rechecked,
    }
    yield from ["FINDINGS"] if any(groups.values()) else []
    for name, group in groups.items():
        if group:
            yield f"  {name}: {len(group):,}"
            yield from _some([f"[{each['rule']}] {each['title']}" for each in group], 4)


def _some(lines: Sequence[str], indent: int, count: int = 0) -> Iterator[str]:
    yield from (wrapped(line, indent, 2) for line in lines[:_SHOWN])
    if (more := (count or len(lines)) - _SHOWN) > 0:
        yield wrapped(f"and {more:,} more", indent)
