"""One filing's assumptions beside the same season's other filings. For the Department alone."""

from typing import NamedTuple

from filings.models.filings import Submission
from ratecalc.market.peers import ASSUMPTIONS, PeerMeasure, Spread
from reviews.market.entries import Market
from reviews.models.digests import digest_of


class Beside(NamedTuple):
    measure: PeerMeasure
    filed: float
    others: Spread

    @property
    def mark(self) -> str:
        return self.others.mark(self.filed)

    @property
    def title(self) -> str:
        return f"Support for an assumption: {self.measure.label}"

    @property
    def objection(self) -> str:
        """It holds the issuer's own figure, and nothing of the others', not even a direction."""
        return (
            f"{self.measure.label} is {self.measure.unit.show(self.filed)} in this filing. Please "
            "derive it in an exhibit from the issuer's own data, and show its effect on the "
            "average rate."
        )


def beside_peers(submission: Submission) -> list[Beside]:
    filing = submission.filing
    if submission.analysis_id is None or filing.plan_year is None or not filing.market:
        return []
    issuers = Market(filing.plan_year, filing.market).issuers
    others = [each.profile for each in issuers if each.filing.carrier_id != filing.carrier_id]
    own = digest_of(submission).profile
    rows = ((measure, measure.of(own), Spread(measure, others)) for measure in ASSUMPTIONS)
    return [
        Beside(m, filed, spread) for m, filed, spread in rows if filed is not None and spread.values
    ]
