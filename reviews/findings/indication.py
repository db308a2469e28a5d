"""A submission's indication as the reviewers have ruled on it. For the Department's eyes only."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from filings.comparisons import side_of
from filings.fingerprints import Shown, fingerprint
from filings.models.analyses import Finding
from filings.models.filings import Submission
from filings.parameters import parameters_for
from ratecalc.opinions.indication import Indication, ValuedLine, indicate
from ratecalc.opinions.lines import IndicationLine
from ratecalc.what_if.scenario import CannotCompute
from reviews.estimates import priced_what_if
from reviews.findings.triage import triaged
from reviews.models.indication import Ruling, Stance
from reviews.models.triage import Verdict


@dataclass(frozen=True)
class RuledLine:
    valued: ValuedLine
    is_counted: bool
    ruling: Ruling | None
    """The one in force."""
    lapsed: Ruling | None
    """One that was made on other figures."""
    finding: Finding | None
    is_dismissed: bool

    @property
    def line(self) -> IndicationLine:
        return self.valued.line

    @property
    def stance(self) -> Stance:
        return Stance(self.ruling.stance) if self.ruling else Stance.NONE

    @property
    def text(self) -> str:
        return self.ruling.text if self.ruling else ""

    @property
    def shown(self) -> Shown:
        line = self.line
        ruled = self.stance.label + f" at {line.unit.show(self.valued.value)}" * self.is_counted
        return {
            "The filed value": line.unit.show(line.filed),
            "The supportable value": line.unit.show(line.supportable),
            "The line": ruled,
            "Its wording": self.text,
        }

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.shown)


@dataclass(frozen=True)
class StandingIndication:
    counted: Indication
    """The lines that are adopted, and the supported ones that await a ruling."""
    lines: list[RuledLine]

    def line(self, id: str) -> RuledLine | None:
        return next((each for each in self.lines if each.line.id == id), None)


@dataclass(frozen=True)
class AdoptedIndication:
    """All that a letter, a recommendation or a decision may say."""

    indication: Indication
    rulings: Mapping[str, Ruling]


def figures_of(line: IndicationLine) -> list[float]:
    return [round(line.filed, 6), round(line.supportable, 6)]


def worked_out(submission: Submission) -> Indication:
    """As the analysis left it, with no ruling."""
    analysis, filing = submission.analysis, submission.filing
    if analysis is None:
        return Indication(not_computed="The submission has not been analysed.")
    if analysis.indication:
        return Indication.from_json(analysis.indication)
    # An analysis by an earlier release stored none.
    side, parameters = (
        side_of(submission),
        parameters_for(filing.plan_year, filing.carrier.issuer_id),
    )
    return indicate(side.development, parameters, side.report["findings"])


def counting(submission: Submission, values: Mapping[str, float]) -> Indication:
    """Raises CannotCompute."""
    return worked_out(submission).counting(values, partial(priced_what_if, submission))


def standing_indication(submission: Submission) -> StandingIndication:
    original, rulings = worked_out(submission), _latest_rulings(submission)
    entries = {entry.finding.identity: entry for entry in triaged(submission)}
    lines, values = {}, {}
    for valued in original.lines:
        line = valued.line
        entry, said = entries.get((line.rule, line.subject)), rulings.get(line.id)
        ruling = said if said and said.figures == figures_of(line) else None
        is_dismissed = bool(entry and entry.verdict == Verdict.DISMISSED)
        if ruling and ruling.value is not None:
            values[line.id] = ruling.value
        elif not (ruling or line.is_exposure or is_dismissed):
            values[line.id] = line.supportable
        lines[line.id] = RuledLine(
            valued,
            is_counted=line.id in values,
            ruling=ruling,
            lapsed=None if ruling else said,
            finding=entry.finding if entry else None,
            is_dismissed=is_dismissed,
        )
    try:
        counted = original.counting(values, partial(priced_what_if, submission))
    except CannotCompute as why:
        counted = Indication(original.filed, not_computed=str(why))
    lines |= {each.line.id: replace(lines[each.line.id], valued=each) for each in counted.lines}
    order = {each.line.id: at for at, each in enumerate(counted.adjustments)}
    return StandingIndication(
        counted, sorted(lines.values(), key=lambda each: order.get(each.line.id, len(lines)))
    )


def adopted_indication(submission: Submission) -> AdoptedIndication | None:
    """None while no line is adopted."""
    said = {id: r for id, r in _latest_rulings(submission).items() if r.value is not None}
    lines = [each.line for each in worked_out(submission).lines] if said else []
    rulings = {
        line.id: said[line.id]
        for line in lines
        if line.id in said and said[line.id].figures == figures_of(line)
    }
    values = {id: ruling.value for id, ruling in rulings.items() if ruling.value is not None}
    try:
        return AdoptedIndication(counting(submission, values), rulings) if values else None
    except CannotCompute:
        return None


def _latest_rulings(submission: Submission) -> dict[str, Ruling]:
    """A ruling carries to a revision that leaves its figures as they were."""
    made = Ruling.objects.filter(
        submission__filing=submission.filing_id, submission__number__lte=submission.number
    )
    latest = {ruling.line: ruling for ruling in made.select_related("author")}
    return {id: ruling for id, ruling in latest.items() if ruling.stance}
