"""Whether each figure can be read, and follows from its inputs."""

from collections import defaultdict
from collections.abc import Iterator

from ratecalc.core.figures import Figure, Problem
from ratecalc.core.wording import counted, listing
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.relation import ARITHMETIC
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION, EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.templates import describe, field_of
from ratecalc.templates.conditions import continuing, offered, small_group
from ratecalc.templates.dimensions import PLAN, TOTAL
from ratecalc.templates.pa_development import T5A
from ratecalc.templates.pa_plans import T10, T11
from ratecalc.templates.urrt import PlanRates, Plans

_REQUESTS = {
    "uncalculated": "Please open the workbook in Excel, let it calculate, and save it again.",
    "ambiguous": "Please enter it as a percentage, with its sign, or as a decimal fraction.",
}


@rule(
    ARITHMETIC,
    Severity.ERROR,
    title="Every stated result follows from its stated inputs",
    authority=EFFECTIVE_REVIEW,
    request="Rounding does not explain the difference. Please correct the figure or its inputs.",
)
def arithmetic(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, ARITHMETIC, needs="the URRT or the PA exhibits")
    for reason in {*review.figures.withheld.values()} - {d.reason for d in review.figures.doubts}:
        yield NotRun(f"The plans' rates were not recomputed: {reason}.")


@rule(
    "unreadable-value",
    Severity.ERROR,
    title="Every needed cell holds a value",
    authority=COMPLETE_JUSTIFICATION,
    request="Please enter the value and file the workbook again.",
)
def unreadable_value(review: Review) -> Iterator[Finding]:
    if not review.figures:
        raise NotRun("No figures were read from any document.")
    groups: dict[tuple[str, str], list[tuple[Figure, Problem]]] = defaultdict(list)
    for figure in review.figures:
        if (problem := figure.problem) and _is_needed(review, figure, problem):
            # One save leaves every formula of a workbook uncalculated.
            scope = figure.source.file if problem.kind == "uncalculated" else figure.key.field
            groups[scope, problem.kind].append((figure, problem))
    for (first, problem), *others in groups.values():
        message = f"{describe(first.key)}, in cell {first.source.cell}, {problem.explanation}."
        if others:
            cells = listing(figure.source.cell for figure, _ in others)
            message += f" The same fault is in {counted(len(others), 'other cell')}: {cells}."
        yield Finding(
            subject=str(first.key),
            title=f"{describe(first.key)} cannot be read",
            message=message,
            cells=(first.source, *(figure.source for figure, _ in others)),
            filed=problem.found or None,
            key=first.key,
            request=_REQUESTS.get(problem.kind, ""),
        )


def _is_needed(review: Review, figure: Figure, problem: Problem) -> bool:
    figures, development = review.figures, review.development
    field = field_of(figure.key)
    row = field.row(figure.key)
    if field.table is T5A and not small_group(figures, row):
        return False
    if row.get(PLAN, TOTAL) != TOTAL:
        if field.table in (T10, T11) and not continuing(figures, row):
            return False
        if (field.table is PlanRates or field is Plans.change) and not offered(figures, row):
            return False
    is_result = any(each.applies(figures, row) for each in FORMULAS.get(field.id, ()))
    if not is_result or problem.kind not in ("error", "uncalculated"):
        return True
    # A result that the template itself failed to give matters only if it hides something.
    if problem.kind == "uncalculated":
        return False
    if problem.found == "#DIV/0!":
        return development.value_of(figure.key) is not None
    return not (problem.found == "#VALUE!" and field.id.startswith("urrt."))
