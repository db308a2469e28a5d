"""Whether what an objection raised is still there in a later submission."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from filings.comparisons import side_of
from filings.jobs.queue import analysis_obstacle
from filings.models.analyses import Finding, Identity
from filings.models.filings import Submission
from ratecalc.comparison.findings import compare_findings
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json
from ratecalc.templates import describe, field_of
from reviews.findings.triage import figures_in
from reviews.models.rounds import Objection


class State(StrEnum):
    GONE = "gone"
    STANDS = "stands"
    CHANGED = "changed"
    UNCHECKED = "unchecked"


class Standing(NamedTuple):
    title: str
    state: State
    finding: Finding | None
    """As it is now."""


class Pointed(NamedTuple):
    """The figure that an objection points at, then and now."""

    key: Key
    label: str
    then: str
    now: str


def as_raised(finding: Finding) -> Json:
    return {
        "rule": finding.rule,
        "subject": finding.subject,
        "title": finding.title,
        "figures": figures_in(finding),
    }


@dataclass(frozen=True)
class Recheck:
    """Objections, held against one submission."""

    submission: Submission

    @cached_property
    def findings(self) -> dict[Identity, Finding]:
        found = Finding.objects.filter(analysis=self.submission.analysis_id or 0)
        return {finding.identity: finding for finding in found}

    def standing(self, objection: Objection) -> list[Standing]:
        """A finding is gone only if its rule ran again, as fully as before."""
        before = objection.round.submission.analysis
        old = (before.report if before else {}) | {"findings": objection.findings}
        fixed = compare_findings(old, self._report).fixed
        found = []
        for raised in objection.findings:
            now = self.findings.get((raised["rule"], raised["subject"]))
            if now:
                state = State.STANDS if figures_in(now) == raised["figures"] else State.CHANGED
            else:
                state = State.GONE if raised in fixed else State.UNCHECKED
            found.append(Standing(raised["title"], state, now))
        return found

    def remaining(self, objection: Objection) -> list[Finding]:
        return [self.findings[each] for each in objection.identities if each in self.findings]

    def pointed(self, objection: Objection) -> Pointed | None:
        if not objection.figure:
            return None
        key = Key.parse(objection.figure)
        sides = map(side_of, (objection.round.submission, self.submission))
        then, now = field_of(key).unit.show_apart(*(side.figures.value(key) for side in sides))
        return Pointed(key, describe(key), then, now)

    @cached_property
    def _report(self) -> Json:
        analysis = self.submission.analysis
        if analysis is None or analysis_obstacle(self.submission):
            return {}
        findings = [{"rule": rule, "subject": subject} for rule, subject in self.findings]
        return {**analysis.report, "findings": findings}
