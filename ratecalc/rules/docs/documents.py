"""Whether the filing has its documents, and the memorandum its parts."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from ratecalc.core.figures import Source
from ratecalc.core.labels import Label
from ratecalc.core.wording import counted
from ratecalc.reading import kinds
from ratecalc.reading.intake.errors import DAMAGED
from ratecalc.reading.packet import REDACTED
from ratecalc.reading.result import Reading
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
_PROSE_SUFFIXES = {".pdf", ".docx", ".doc", ".txt"}
# The first that fits counts, since most of these names also hold "rate".
_NAMED = {
    kinds.URRT: Label("...URRT...", "...Unified..."),
    kinds.SUPPORTING_EXHIBITS: Label("...Supporting..."),
    kinds.PA_EXHIBITS: Label("...Exhibit..."),
    kinds.PA_RATE_TABLES: Label("...PA Rate Table...", "...Plan Design..."),
    kinds.PLANS_AND_BENEFITS: Label("...Benefit..."),
    kinds.SERVICE_AREA: Label("...Service Area..."),
    kinds.RATES: Label("...Rates...", "...Rate Table..."),
    kinds.COVER_LETTER: Label("...Letter..."),
    kinds.MEMORANDUM: Label("...Memo...", "...Part III..."),
    kinds.PART_II: Label("...Part II...", "...Justification..."),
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
        if review.bundle.document(kind):
            continue
        if review.bundle.packets:
            yield NotRun(f"The {name} was not found in the packet. It may have been withheld.")
        else:
            yield _absent(review, kind, name, "Pennsylvania requires this of every filing.")
    if review.bundle.document(kinds.PART_II):
        return
    try:
        increases = increases_at_threshold(review)
    except NotRun as gap:
        yield NotRun(f"Whether Part II is required is not known. {gap.reason}")
        return
    if increases and review.bundle.packets:
        yield NotRun("Part II was not found in the packet. It may have been withheld.")
    elif increases:
        why = f"{threshold_reached(review, increases)} That makes it required."
        finding = _absent(review, kinds.PART_II, "Part II justification", why)
        finding = replace(finding, cells=finding.cells + cells_of(review, increases))
        yield resting_on(finding, required(review, "review_threshold"))


def _absent(review: Review, kind: str, name: str, why: str) -> Finding:
    documents = review.bundle.documents
    unusable = [each for each in documents if each.kind == kind]
    if unusable:
        message = f"The {name} in {unusable[0].file} cannot be used. {unusable[0].error}"
    elif unusable := _may_be(kind, documents):
        cause = unusable[0].error or "It has no text: it is probably a scan."
        message = f"The {name} may be {unusable[0].file}, which could not be read. {cause}"
    else:
        message = f"The filing does not include the {name}. {why}"
    fault = "Damaged" if unusable and unusable[0].error == DAMAGED else "Unusable"
    return Finding(
        subject=name,
        title=f"{fault if unusable else 'Missing'} document: {name}",
        message=message,
        cells=tuple(Source(each.file) for each in unusable),
        request=f"Please file {'a usable copy of ' * bool(unusable)}the {name}.",
    )


def _may_be(kind: str, documents: list[Reading]) -> list[Reading]:
    """The unread files that could be of this kind. Only their names are left to go by."""
    named, unnamed = [], []
    for each in documents:
        is_scan = each.pages and not any(each.pages)
        if each.kind != kinds.SUPPORTING or not (each.error or is_scan):
            continue
        suffix = PurePosixPath(each.file).suffix.lower()
        is_prose = kind in kinds.PROSE
        if suffix != ".zip" and (suffix in _PROSE_SUFFIXES) != is_prose:
            continue
        hints = (
            k
            for k, words in _NAMED.items()
            if (k in kinds.PROSE) == is_prose and words.matches(each.file)
        )
        hint = None if suffix == ".zip" else next(hints, None)
        if hint == kind:
            named.append(each)
        elif hint is None:
            unnamed.append(each)
    return named or unnamed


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
    if lacking and any(REDACTED in each.notes for each in memoranda):
        sought = counted(len(lacking), "section or statement", "sections or statements")
        raise NotRun(f"The memorandum is redacted, and {sought} may be in what was withheld.")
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
