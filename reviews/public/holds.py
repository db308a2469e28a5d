"""A final release does not publish an approval that has been reopened and awaits a new decision."""

from filings.models.filings import Filing
from reviews.models.publication import Release, Stage
from reviews.rates.standing import standing_approvals, with_decisions


def carriers_to_hold(plan_year: int, market: str) -> list[int]:
    """Were final rates released now. An approval that is public already stays so."""
    in_market = Filing.objects.filter(effective_date__year=plan_year, market=market)
    filings = list(with_decisions(in_market))
    standing = standing_approvals(filings)
    finals = Release.objects.in_effect().filter(
        plan_year=plan_year, market=market, stage=Stage.FINAL
    )
    return sorted(
        {
            filing.carrier_id
            for filing in filings
            if filing.is_open
            and (approval := standing.get(filing.pk))
            and not any(
                each.at >= approval.decided_at and each.shows_decisions_of(filing.carrier_id)
                for each in finals
            )
        }
    )
