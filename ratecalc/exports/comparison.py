"""A comparison as a workbook."""

from collections.abc import Iterator, Sequence

from ratecalc.comparison.attribution import Attribution
from ratecalc.comparison.figures import FigureChange
from ratecalc.comparison.headline import LINES
from ratecalc.comparison.whole import Comparison
from ratecalc.core.units import PMPM, QUANTITY, RATE_CHANGE
from ratecalc.exports.workbook import Book, Column, Plain, Styled
from ratecalc.reading import kinds

_Rows = Iterator[Sequence[Plain | Styled]]


def comparison_workbook(comparison: Comparison, old: str = "Old", new: str = "New") -> bytes:
    """`old` and `new` head the two sides' columns: 'Submission 1', say."""
    book = Book()
    sides = [Column(old, 16), Column(new, 16), Column("Difference", 16)]
    note = " ".join([*comparison.warnings, *comparison.caveats, comparison.verdict]).strip()
    book.table("Summary", [Column("As filed", 30), *sides], _headline(comparison), note=note)
    _waterfall(book, "Drivers", "the average rate change", comparison.attribution, old, new)
    if comparison.across_years:
        _waterfall(book, "Drivers of the rate", "the rate", comparison.rate_attribution, old, new)
    figures = [Column("Figure", 64, wrap=True), Column("Driver", 24), *sides]
    figures += [Column(f"{side} cell", 48) for side in (old, new)]
    book.table("Changed inputs", figures, map(_figure, comparison.figures.inputs))
    book.table("Changed results", figures, map(_figure, comparison.figures.results))
    book.table(
        "Plans",
        [Column("Change"), *(Column(f"{s} {w}", 30) for s in (old, new) for w in ("id", "name"))],
        (
            (plan.event.capitalize(), plan.old_id, plan.old_name, plan.new_id, plan.new_name)
            for plan in comparison.plans
        ),
    )
    book.table(
        "Rates",
        [
            *(Column("Plan", 18), Column("Was", 18), Column("Rating area"), Column("Effective")),
            *(Column(f"{side}, age 21", unit=PMPM) for side in (old, new)),
            *(Column(h, unit=RATE_CHANGE) for h in ("Change", "Least change", "Greatest change")),
            Column("Note"),
        ],
        _rates(comparison),
        note="The least and greatest are over every age and period, with and without tobacco.",
    )
    book.table(
        "Documents",
        [Column(heading, 40) for heading in ("File", "Kind", "Change", "Against", "Note")],
        _documents(comparison),
    )
    book.table(
        "Text and cells",
        [
            *(Column("File", 30), Column("Place", 30)),
            *(Column(heading, 50, wrap=True) for heading in ("After the words", old, new)),
        ],
        _edits(comparison),
    )
    book.table(
        "Findings",
        [
            Column("Status"),
            Column("Rule", 24),
            Column("Severity"),
            Column("Finding", 110, wrap=True),
        ],
        (
            (status.replace("_", " ").capitalize(), each["rule"], each["severity"], each["message"])
            for status, findings in vars(comparison.findings).items()
            for each in findings
        ),
    )
    return book.save()


def _headline(comparison: Comparison) -> _Rows:
    for name, (label, unit) in LINES.items():
        old, new = (getattr(side, name) for side in comparison.headlines)
        difference = None if old is None or new is None else new - old
        yield label, *(Styled(value, unit) for value in (old, new, difference))


def _waterfall(
    book: Book, name: str, what: str, attribution: Attribution | None, old: str, new: str
) -> None:
    if attribution is None:
        return
    columns = [Column("Driver", 32), Column("Amount", unit=attribution.unit)]
    rows: list[Sequence[Plain | Styled]] = [
        (Styled(old, style="total"), Styled(attribution.old, style="total"), None),
        *(
            (Styled(bar.label, style="flagged" * bar.flagged), bar.amount, bar.points)
            for bar in attribution.bars
        ),
        (Styled(new, style="total"), Styled(attribution.new, style="total"), None),
    ]
    note = attribution.document and f"By the formulas of {attribution.document}."
    book.table(
        name,
        [*columns, Column("Points", unit=QUANTITY)],
        rows,
        title=f"What moved {what}",
        note=note,
    )


def _figure(change: FigureChange) -> Sequence[Plain | Styled]:
    return (
        change.label + " (typed over its formula)" * change.typed_over,
        change.driver.label if change.driver else None,
        *(Styled(value, change.unit) for value in (change.old, change.new, change.difference)),
        *(str(source or "") for source in (change.old_source, change.new_source)),
    )


def _rates(comparison: Comparison) -> _Rows:
    rates = comparison.rates
    redated = {pair.new[:2] for pair in rates.redated}
    for cell in rates.cells:
        base, was = cell.base, cell.old_plan if cell.old_plan != cell.plan else None
        premiums = (base.old / 100, base.new / 100) if base else (None, None)
        note = "Dates changed" if (cell.plan, cell.area) in redated else None
        effective = cell.periods[0].new.effective
        yield cell.plan, was, cell.area, effective, *premiums, cell.change, *cell.span, note
    for event, sets in (("Added", rates.added), ("Dropped", rates.dropped)):
        yield from ((s.plan, None, s.area, s.effective, *[None] * 5, event) for s in sets)


def _documents(comparison: Comparison) -> _Rows:
    for change in comparison.documents:
        name, kind = change.document.name, change.document.kind
        cells = comparison.cells.get(name)
        yield (
            name,
            kinds.NAMES.get(kind, kind),
            change.event.capitalize(),
            change.previous.name if change.previous else None,
            " ".join(cells.remarks) if cells is not None else None,
        )


def _edits(comparison: Comparison) -> _Rows:
    for change in comparison.documents:
        for edit in change.redline.edits if change.redline else []:
            place = f"Page {edit.new_page}"
            yield change.document.name, place, edit.before, edit.removed, edit.added
    for name, changes in comparison.cells.items():
        yield from ((name, cell.place, cell.label, cell.old, cell.new) for cell in changes.cells)
