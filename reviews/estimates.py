"""The Department's own estimates of a submission: what-ifs and second opinions."""

from filings.comparisons import side_of
from filings.kept import kept
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, User
from filings.parameters import parameters_for
from filings.services.guards import require_role
from ratecalc.core.figures import Figures, asked_once
from ratecalc.estimates.estimating import second_opinions
from ratecalc.opinions import Opinion
from ratecalc.parameters import Parameters
from ratecalc.what_if.scenario import WhatIf


def what_if_of(user: User, submission: Submission) -> WhatIf:
    """Raises CannotCompute for a submission that does not develop its rates."""
    require_role(user, *REVIEWERS)
    return priced_what_if(submission)


def opinions_of(user: User, submission: Submission) -> list[Opinion]:
    require_role(user, *REVIEWERS)
    return opinions_now(submission)


def opinions_now(submission: Submission) -> list[Opinion]:
    """Under today's parameters. The caller checks who is asking."""
    filing = submission.filing
    return _opinions(submission, parameters_for(filing.plan_year, filing.carrier.issuer_id))


def priced_what_if(submission: Submission) -> WhatIf:
    """Held with the figures, so that it goes when they do. The caller checks who is asking."""
    return _what_if(side_of(submission).figures)


@asked_once
def _what_if(figures: Figures) -> WhatIf:
    return WhatIf(figures)


@kept
def _opinions(submission: Submission, parameters: Parameters) -> list[Opinion]:
    return second_opinions(side_of(submission).development, parameters, parameters.year)
