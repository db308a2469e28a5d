"""Where a submission's numbers come from."""

from filings.comparisons import side_of
from filings.models.filings import Submission
from filings.stored import rate_sets
from ratecalc.comparison.side import Side
from ratecalc.core.keys import Key
from ratecalc.development.explanation import Explainer, Explanation
from ratecalc.templates import FIELDS, field_of
from ratecalc.templates.rates import RatesTable


def explanation_of(submission: Submission, figure: str) -> Explanation | None:
    """`figure` is a key, written out. None where the filing neither states nor computes it."""
    key, analysis = Key.parse(figure), submission.analysis
    if not analysis or key.field not in FIELDS or len(key.members) != len(field_of(key).dimensions):
        return None
    side = side_of(submission)
    # The tolerance that the findings were raised under, so that the two agree.
    tolerance = analysis.parameters["values"]["tie_tolerance"]["value"]
    explainer = _explainer(side, tolerance)
    if field_of(key) in (RatesTable.rate, RatesTable.tobacco_rate):
        rates = rate_sets(submission.rates.filter(plan_id=key.members[0].replace("\0", "")))
        return explainer.filed_premium(key, rates) or explainer.figure(key)
    return explainer.figure(key)


def _explainer(side: Side, tolerance: float) -> Explainer:
    """Held with the figures, so that it goes when they do."""
    known = side.figures.answers
    if (Explainer, tolerance) not in known:
        known[Explainer, tolerance] = Explainer(side.development, tolerance)
    explainer: Explainer = known[Explainer, tolerance]
    return explainer
