"""Whether the filing has its documents, and the memorandum its parts."""

from collections.abc import Iterator
from dataclasses import replace

from ratecalc.core.figures import Source
from ratecalc.reading import kinds
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.docs.certification import find_requirements
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.threshold import increases_at_threshold, threshold_reached
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import only_in_pennsylvania, plan_year, required, resting_on
from ratecalc.rules.stated import cells_of

REQUIRED = {
    kinds.COVER_LETTER: "cover letter",
    kinds.URRT: "Unified Rate Review Template",
    kinds.PA_EXHIBITS: "PA Actuarial Memorandum Rate Exhibits",
    kinds.MEMORANDUM: "actuarial memorandum",
    kinds.RATES: "federal Rates Table",
}


@rule(
    "docs.missing",
    Severity.ERROR,
    title="Every required document is filed",
    authority=f"{COMPLETE_JUSTIFICATION}; the Department's rate filing guidance",
    request="Please file the missing document.",
)
def missing(review: Review) -> Iterator[Finding | NotRun]:
    only_in_pennsylvania(review)
    for kind, name in REQUIRED.items():
        if not review.bundle.document(kind):
            yield _absent(review, kind, name, "Pennsylvania requires this of every filing.")
    if review.bundle.document(kinds.PART_II):
        return
    try:
        increases = increases_at_threshold(review)
    except NotRun as gap:
        yield NotRun(f"Whether Part II is required is not known. {gap.reason}")
        return
    if increases:
        why = f"{threshold_reached(review, increases)} That makes it required."
        finding = _absent(review, kinds.PART_II, "Part II justification", why)
        finding = replace(finding, cells=finding.cells + cells_of(review, increases))
        yield resting_on(finding, required(review, "review_threshold"))


def _absent(review: Review, kind: str, name: str, why: str) -> Finding:
    unusable = [each for each in review.bundle.documents if each.kind == kind]
    message = f"The filing does not include the {name}. {why}"
    if unusable:
        message = f"The {name} in {unusable[0].file} cannot be used. {unusable[0].error}"
    return Finding(
        subject=name,
        title=f"{'Unusable' if unusable else 'Missing'} document: {name}",
        message=message,
        cells=tuple(Source(each.file) for each in unusable),
        request=f"Please file {'a usable copy of ' * bool(unusable)}the {name}.",
    )


@rule(
    "docs.certification",
    Severity.QUESTION,
    title="The memorandum has its required sections and certification statements",
    authority="45 CFR 154.215(f) (the actuarial memorandum); the Department's rate filing guidance",
    request="Please add what is missing to the actuarial certification, or say where it is.",
)
def certification(review: Review) -> Iterator[Finding]:
    memoranda = [each for each in review.bundle.documents_of(kinds.MEMORANDUM) if each.pages]
    if not memoranda:
        raise NotRun("It needs the text of the actuarial memorandum.")
    evidence = find_requirements(memoranda, review.bundle.identity.state, plan_year(review))
    files = tuple(Source(each.file) for each in memoranda)
    lacking = [each.requirement for each in evidence if not each.source]
    if statements := [each.label for each in lacking if each.kind == "statement"]:
        pages = (e.source for e in evidence if e.source and e.requirement.kind == "statement")
        yield Finding(
            subject="certification statements",
            title="The actuarial certification is incomplete",
            message="The actuarial certification was not found to state that "
            f"{'; or that '.join(statements)}.",
            cells=tuple(dict.fromkeys(pages)) or files,
        )
    if sections := [each.label for each in lacking if each.kind == "section"]:
        yield Finding(
            subject="sections of the memorandum",
            title="The memorandum lacks a required section",
            message="No section was found in the actuarial memorandum on "
            f"{'; or on '.join(sections)}.",
            cells=files,
            request="Please add what is missing to the memorandum, or say where it is.",
        )
