"""The rate change summary, alike on the public's page and in the preview."""

from typing import Any

from ratecalc.pennsylvania.counties import counties_in
from reviews.public.documents import public_explanation, released_documents
from reviews.public.listings import Listing


def summary_context(listing: Listing) -> dict[str, Any]:
    summary = listing.summary
    finances = {
        "Premiums": summary.past_premium,
        "Claims": summary.past_claims,
        "Administrative expenses": summary.past_admin,
        "Taxes and fees": summary.past_taxes,
        "The company made, after taxes": summary.past_gain,
    }
    shares = {
        "Medical claims": summary.claims_share,
        "Administration": summary.admin_share,
        "Taxes and fees": summary.taxes_share,
        "Profit": summary.profit_share,
    }
    return {
        "listing": listing,
        "summary": summary,
        "areas": [(area, [c.name for c in counties_in(area)]) for area in summary.areas],
        "finances": [line for line in finances.items() if line[1] is not None],
        "shares": [(use, share * 100) for use, share in shares.items() if share is not None],
        "whole_dollars": all(share == round(share, 2) for share in shares.values() if share),
        "shares_are_rounded": abs(sum(share or 0 for share in shares.values()) - 1) > 1e-6,
        "explanation": public_explanation(listing.submission, listing.as_of),
        "released": released_documents(listing.submission),
    }
