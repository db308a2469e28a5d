"""The Department's own estimates of a submission: what-ifs and second opinions."""

from functools import lru_cache

from filings.comparisons import side_of
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, User
from filings.parameters import parameters_for
from filings.services.guards import require_role
from ratecalc.comparison.side import Side
from ratecalc.estimates.estimating import second_opinions
from ratecalc.opinions import Opinion
from ratecalc.parameters import Parameters
from ratecalc.what_if.scenario import WhatIf


def what_if_of(user: User, submission: Submission) -> WhatIf:
    """Raises CannotCompute for a submission that does not develop its rates."""
    require_role(user, *REVIEWERS)
    return priced_what_if(submission)


def priced_what_if(submission: Submission) -> WhatIf:
    """For a caller that has checked who is asking."""
    return _what_if(side_of(submission))


def opinions_of(user: User, submission: Submission) -> list[Opinion]:
    require_role(user, *REVIEWERS)
    filing = submission.filing
    return _opinions(
        side_of(submission), parameters_for(filing.plan_year, filing.carrier.issuer_id)
    )


@lru_cache(maxsize=4)
def _what_if(side: Side) -> WhatIf:
    return WhatIf(side.figures)


@lru_cache(maxsize=4)
def _opinions(side: Side, parameters: Parameters) -> list[Opinion]:
    return second_opinions(side.development, parameters, parameters.year)
