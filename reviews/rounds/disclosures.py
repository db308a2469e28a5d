"""What a revision changes, by driver, and how much of it the issuer has explained."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from filings.comparisons import comparison_of
from filings.kept import Stage, ahead_in, kept
from filings.models.filings import Submission
from ratecalc.comparison.whole import Comparison
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.units import RATE_CHANGE
from ratecalc.core.wording import counted, listing
from ratecalc.development.drivers import Driver
from reviews.findings.triage import previous_of
from reviews.models.disclosures import Disclosure
from reviews.models.rounds import ObjectionRound
from reviews.rounds.layout import part_letter

OTHER, PLANS, RATES = "other", "plans", "rates"
LABELS = dict(Driver.choices()) | {
    OTHER: "Results typed over",
    PLANS: "Plans offered",
    RATES: "Rates table",
}


class Change(NamedTuple):
    id: str
    label: str
    old: str
    new: str
    exactly: str
    """The new value in full, by which a later change to it is noticed."""
    key: Key | None = None
    source: Source | None = None


@dataclass(frozen=True)
class Group:
    driver: str
    changes: list[Change]
    points: float | None
    """What it did to the average rate change."""
    disclosure: Disclosure | None
    barred_by: ObjectionRound | None
    """A letter that names the only drivers that may change, and not this one."""

    @property
    def label(self) -> str:
        return LABELS[self.driver]

    @property
    def is_given(self) -> bool:
        return bool(self.disclosure and (self.disclosure.objection_id or self.disclosure.reason))

    @property
    def unexplained(self) -> list[Change]:
        covers = self.disclosure.covers if self.disclosure and self.is_given else {}
        return [change for change in self.changes if covers.get(change.id) != change.exactly]

    @property
    def explanation(self) -> str:
        if not (self.disclosure and self.is_given):
            return "Not explained."
        objection, left = self.disclosure.objection, len(self.unexplained)
        sentences = (
            f"{objection}." if objection else "",
            self.disclosure.reason,
            f"Not explained: {counted(left, 'later change')}." if left else "",
        )
        return " ".join(filter(None, sentences))


@ahead_in(Stage.COMPARISONS)
def changed_groups(submission: Submission) -> list[Group]:
    """Against the submission before. Empty for the first, and until both are analysed."""
    previous = previous_of(submission)
    if not (previous and previous.analysis_id and submission.analysis_id):
        return []
    changed, points = _changes_with_points(previous, submission)
    given = {d.driver: d for d in submission.disclosures.select_related("objection__round")}
    letter = governing_letter(submission)
    limit = letter if letter and letter.only_drivers else None
    return [
        Group(
            driver,
            changes,
            points.get(driver),
            given.get(driver),
            limit if limit and driver not in limit.only_drivers else None,
        )
        for driver, changes in changed.items()
    ]


def governing_letter(submission: Submission) -> ObjectionRound | None:
    """The last letter that the issuer had before it sent this submission."""
    letters = ObjectionRound.objects.sent().filter(filing=submission.filing_id)
    return letters.filter(submission__number__lt=submission.number).last()


def objection_to_changes(submission: Submission, groups: list[Group]) -> str:
    """The text of an objection to changes that were not explained, or not allowed."""
    parts = []
    for at, group in enumerate(groups):
        changes = group.changes if group.barred_by else group.unexplained
        first, more = changes[0], len(changes) - 1
        text = f"{part_letter(at)}. {group.label}: {first.label}"
        if first.old or first.new:
            text += f" went from {first.old or 'blank'} to {first.new or 'blank'}"
        text += f", with {counted(more, 'other change')}." if more else "."
        parts.append(text + (f" {group.barred_by} did not allow this." if group.barred_by else ""))
    faults = {"not allowed" if group.barred_by else "not explained" for group in groups}
    lead = f"Submission {submission.number} makes changes that were {' or '.join(sorted(faults))}."
    request = "Please give the reason for each change and its effect on the rates, or reverse it."
    return "\n\n".join([lead, "\n".join(parts), request])


@kept
def _changes_with_points(
    old: Submission, new: Submission
) -> tuple[dict[str, list[Change]], dict[str, float]]:
    comparison = comparison_of(old, new)
    bars = comparison.attribution.bars if comparison.attribution else []
    return _changes(comparison), {bar.id: bar.points for bar in bars}


def _changes(comparison: Comparison) -> dict[str, list[Change]]:
    groups: dict[str, list[Change]] = defaultdict(list)
    for change in comparison.figures.inputs:
        # Names and dates move no rate, and a letter's date changes with every revision.
        if change.driver or change.unit.numeric:
            old, new, _ = change.shown
            exactly = f"{change.new:.12g}" if isinstance(change.new, float) else str(change.new)
            groups[change.driver.value if change.driver else OTHER].append(
                Change(
                    str(change.key), change.label, old, new, exactly, change.key, change.new_source
                )
            )
    for plan in comparison.plans:
        groups[PLANS].append(Change(str(plan), str(plan), "", "", str(plan)))
    if label := _rates_to_explain(comparison, inputs_changed=bool(groups)):
        files = sorted(d.sha256 for d in comparison.new.documents if "rate" in d.kind)
        groups[RATES].append(Change(RATES, label, "", "", " ".join(files)))
    return groups


def _rates_to_explain(comparison: Comparison, *, inputs_changed: bool) -> str:
    """Rates follow from the inputs. As far as they do not, they are a change of their own."""
    rates = comparison.rates
    if not rates:
        return ""
    left = comparison.unexplained_rates if inputs_changed else []
    changed = [cell.plan for cell in rates.cells if cell.changed]
    moved = [each.plan for each in left] if inputs_changed else changed
    # A plan that comes or goes is listed as that; a plan that enters or leaves an area is not.
    listed = {
        id
        for plan in comparison.plans
        if plan.old_id != plan.new_id
        for id in (plan.old_id, plan.new_id)
    }
    offered = [each.plan for each in (*rates.added, *rates.dropped) if each.plan not in listed]
    if not (moved or offered):
        return "The dates of the rates" if rates.redated else ""
    label = f"The rates of {listing(list(dict.fromkeys([*moved, *offered])))}"
    if sizes := [each.change for each in left if each.change is not None]:
        label += f", by up to {RATE_CHANGE.show(max(sizes, key=abs))} beyond what the inputs give"
    return label
