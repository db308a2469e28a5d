"""Two submissions, compared. Each part is worked out when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

from ratecalc.comparison.attribution import Attributed, Attribution, attribute
from ratecalc.comparison.cells import CellChanges
from ratecalc.comparison.designs import compare_charges
from ratecalc.comparison.documents import DocumentChange, DocumentEvent, compare_documents
from ratecalc.comparison.figures import FigureChanges, compare_figures
from ratecalc.comparison.findings import FindingChanges, compare_findings
from ratecalc.comparison.headline import Headline
from ratecalc.comparison.plans import PlanChange, compare_plans, successors
from ratecalc.comparison.rates import RateChanges, compare_rates
from ratecalc.comparison.side import Side
from ratecalc.comparison.unexplained_rates import Unexplained, unexplained_rates
from ratecalc.core.figures import Figures
from ratecalc.core.wording import listing
from ratecalc.development.graph import Development
from ratecalc.reading import kinds
from ratecalc.reading.sandbox import Sandbox
from ratecalc.templates import field_of
from ratecalc.templates.vocabulary import MARKET_NAMES

_IN_PRINT = "What a packet does not print for both submissions is not compared."


@dataclass(frozen=True)
class Comparison:
    old: Side
    new: Side

    @property
    def across_years(self) -> bool:
        years = self.old.plan_year, self.new.plan_year
        return None not in years and years[0] != years[1]

    @property
    def warnings(self) -> list[str]:
        """Signs that the two sides are not versions, or years, of one filing."""
        old, new = (side.report.get("filing", {}) for side in (self.old, self.new))
        facts = {"issuer_id": "issuers", "state": "states", "market": "markets"}
        return [
            f"These are filings of different {plural}: {MARKET_NAMES.get(old[fact], old[fact])} "
            f"and {MARKET_NAMES.get(new[fact], new[fact])}. "
            "The differences are not those of a revision."
            for fact, plural in facts.items()
            if old.get(fact) and new.get(fact) and old[fact] != new[fact]
        ][:1]

    @property
    def caveats(self) -> list[str]:
        """What could not be compared, in sentences."""
        return [
            f"In the {which} submission, {listing(side.unread)} could not be read. "
            "Tables and rates that this leaves it without are not compared."
            for which, side in (("old", self.old), ("new", self.new))
            if side.unread
        ] + [_IN_PRINT] * (self.old.is_printed or self.new.is_printed)

    @cached_property
    def headlines(self) -> tuple[Headline, Headline]:
        return Headline.filed(self.old), Headline.filed(self.new)

    @cached_property
    def attribution(self) -> Attribution | None:
        """The waterfall of the average rate change. For one plan, call `attribute`."""
        return attribute(self.old, self.new)

    @cached_property
    def rate_attribution(self) -> Attribution | None:
        """The waterfall of the average rate, which is shown against last year's filing."""
        return attribute(self.old, self.new, measure=Attributed.RATE)

    @cached_property
    def figures(self) -> FigureChanges:
        old, new = _comparable(self.old, self.new), _comparable(self.new, self.old)
        return compare_figures(old, new, compare_charges(old.figures, new.figures))

    @cached_property
    def rates(self) -> RateChanges:
        if any(
            (side.unread or side.is_printed) and not side.rates for side in (self.old, self.new)
        ):
            return compare_rates([], [])
        return compare_rates(self.old.rates, self.new.rates, successors(self.new))

    @cached_property
    def unexplained_rates(self) -> list[Unexplained]:
        return unexplained_rates(self.old, self.new, self.rates)

    @cached_property
    def plans(self) -> list[PlanChange]:
        return compare_plans(self.old, self.new)

    @cached_property
    def findings(self) -> FindingChanges:
        return compare_findings(self.old.report, self.new.report)

    @cached_property
    def documents(self) -> list[DocumentChange]:
        return compare_documents(self.old.documents, self.new.documents)

    @cached_property
    def cells(self) -> dict[str, CellChanges]:
        """For each replaced file without text, by its new name. This opens the files.

        Sheets whose changes are already listed as figures or rates are left out.
        """
        shown = (kinds.RATES, kinds.PA_RATE_TABLES) if self.rates else ()
        files = [c for c in self._replaced if c.redline is None and c.document.kind not in shown]
        if not files:
            return {}
        changed = [*self.figures.inputs, *self.figures.results]
        listed = {source[:2] for change in changed if (source := change.new_source)}
        with Sandbox() as sandbox:
            return {
                change.document.name: change.cells(
                    sandbox, [sheet for file, sheet in listed if file == change.document.name]
                )
                for change in files
            }

    @cached_property
    def nothing_changed(self) -> bool:
        """True also of files that were only renamed or saved again."""
        if self.figures or self.rates or self.plans:
            return False
        if {DocumentEvent.ADDED, DocumentEvent.WITHDRAWN} & {c.event for c in self.documents}:
            return False
        if any(change.redline for change in self._replaced) or (self.caveats and self._replaced):
            return False
        return not any(cells or cells.not_compared for cells in self.cells.values())

    @property
    def verdict(self) -> str:
        """A sentence for a revision that leaves every figure and rate as it was, else ''."""
        if self.nothing_changed:
            return "Nothing changed: the figures, rates and documents say the same as before."
        if self.figures or self.rates or self.plans or self.caveats:
            return ""
        return "No figure or rate that is read from the filing changed. Only documents did."

    @property
    def _replaced(self) -> list[DocumentChange]:
        return [change for change in self.documents if change.event is DocumentEvent.REPLACED]


def _comparable(side: Side, other: Side) -> Development:
    """This side without the tables that the other could not read, which would look deleted."""
    if not (other.unread or other.is_printed):
        return side.development
    figures = side.figures
    shared = (figure for figure in figures if other.figures.has_table(field_of(figure.key).table))
    return Development(Figures(shared, figures.withheld, figures.disputed, figures.doubts))
