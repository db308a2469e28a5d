"""What the readers did not understand. It is the Department's to settle."""

from collections.abc import Iterator

from ratecalc.core.doubts import Doubt
from ratecalc.core.wording import listing, quoted
from ratecalc.rules.context import Review
from ratecalc.rules.findings import UNRECOGNIZED, Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.templates import field_of, table_name

_COMPARE = "Please compare them with the page. This is for the Department, not for the issuer."


@rule(
    UNRECOGNIZED,
    Severity.NOTE,
    title="Every row, column and table was understood",
    authority="The Department's own reading of the files; never a finding against the issuer",
    request="Please settle what it means. This is for the Department, not for the issuer.",
)
def unrecognized(review: Review) -> Iterator[Finding]:
    doubts = review.figures.doubts
    if not review.figures and not doubts:
        raise NotRun("No figures were read from any document.")
    idle = [doubt for doubt in doubts if doubt.printed and not review.waiting.get(doubt)]
    for doubt in (each for each in doubts if each not in idle or len(idle) == 1):
        waiting = sorted(review.waiting.get(doubt, ()))
        held_up = f"These checks wait on it: {listing(waiting, 40)}." if waiting else ""
        yield Finding(
            subject=f"{doubt.place or doubt.source.file}: {doubt.text or doubt.reason}"[:200],
            title=_title(doubt),
            message=f"{doubt.reason} {held_up or 'No check waits on it.'}",
            cells=(doubt.source,),
            request=_COMPARE if doubt.printed else "",
        )
    if len(idle) > 1:
        tables = listing([doubt.printed for doubt in idle], 40)
        yield Finding(
            subject="Printed figures that no check waits on",
            title="Not confirmed: other tables",
            message=f"{tables} print figures that are not confirmed. No check waits on them.",
            cells=tuple(doubt.source for doubt in idle),
            request=_COMPARE,
        )


def _title(doubt: Doubt) -> str:
    if doubt.text:
        return f"Not understood: {quoted(doubt.text)}"
    for key in doubt.figures:
        field = field_of(key)
        is_whole = len(key.members) == len(field.dimensions)
        return f"Not confirmed: {table_name(key) if is_whole else field.table.name}"
    return "Not confirmed"
