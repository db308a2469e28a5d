"""The demo's letters and answers. They are written for it, after the public filing's own."""

from filings.models.filings import Submission
from filings.models.people import User
from ratecalc.development.drivers import Driver
from reviews.models.questions import StandardQuestion
from reviews.models.rounds import Objection, ObjectionRound
from reviews.rounds.disclosures import RATES, changed_groups
from reviews.services.disclosures import disclose
from reviews.services.letters import begin_letter, edit_letter, send_letter
from reviews.services.questions import ask_questions
from reviews.services.responses import save_answer

_SPECIMEN = "This letter, and any answers to it, are specimens written for the demo."
_AS_FILED = "We have checked these figures against our work papers, and stand by them as filed."
_SPLIT = (
    "Table 4b is right. The rate rests on Table 2b's allowed claims, which the split between paid "
    "claims and cost sharing does not change."
)
# By the rule of an objection's first finding, or else by its title.
_ANSWERS = {
    "tie.index-rate": (
        "The exhibits and the URRT weighted trend differently, and non-EHB claims had not been "
        "adjusted for morbidity and network. Both are corrected."
    ),
    "arithmetic": _SPLIT,
    "tie.experience": _SPLIT,
    "tie.consumer-factors": "The rates are as intended. Table 12 now gives 1.025 at age 18.",
    "review.second-opinion": (
        "The observed trend is that of our commercial block. We expect more in this market, whose "
        "base period followed a year of pent-up demand."
    ),
    "review.risk-adjustment": (
        "The projection now allows for the growth of the statewide premium and for the 0.86 "
        "factor in the transfer formula. The payment rises from $24.67 to $29.97 PMPM."
    ),
    "review.manual-rate": (
        "Our members have moved steadily to lower metal levels, so the manual data already "
        "reflects less induced utilization. A further adjustment would count it twice."
    ),
    "Administrative expense has risen": (
        "Most of the rise is in quality improvement expense: the providers' quality incentives of "
        "our other lines now extend to this market.\n\n"
        "a. Clinical case management takes 60% of the cost.\n"
        "b. Data sharing and access take 20% each."
    ),
    "Profit has risen": "We have lowered the margin from 3.0% to 2.0%.",
    "tie.trend-weights": "Table 3b now uses the URRT's weights.",
    "Derivation of income tax": "It is 21% of the profit margin.",
    "tie.rates": "The rates table was not replaced with the exhibits. It is now.",
    "Undisclosed changes": (
        "The trend weights, the network factor and the URRT's unit costs were restated so that "
        "the exhibits and the URRT agree. We should have listed them."
    ),
}
# The objection that each change answers. The real revision's letter named only risk adjustment and
# profit, so its changes to trend, the network factor and experience are left for the reviewer.
_BEHIND: dict[str, str] = {
    Driver.RISK_ADJUSTMENT: "review.risk-adjustment",
    Driver.PROFIT: "Profit has risen",
    Driver.RATING_FACTORS: "tie.consumer-factors",
    RATES: "tie.rates",
}
_REASONS: dict[str, str] = {
    Driver.ADMIN: "The same dollars, as a share of a higher premium.",
    Driver.TAXES: "Income tax follows the lower profit margin.",
}


def object_to(reviewer: User, submission: Submission, *questions: str) -> ObjectionRound:
    """Send the drafted letter, with the standard questions of these titles."""
    letter = begin_letter(reviewer, submission)
    if asked := StandardQuestion.objects.in_use().filter(title__in=questions):
        ask_questions(reviewer, submission, [question.pk for question in asked])
    edit_letter(reviewer, letter, letter.version, _SPECIMEN, [])
    return send_letter(reviewer, letter)


def answer(actuary: User, letter: ObjectionRound) -> None:
    for objection in letter.objections.all():
        known = (_ANSWERS[topic] for topic in _topics(objection) if topic in _ANSWERS)
        save_answer(actuary, objection, 0, next(known, _AS_FILED))


def explain_changes(actuary: User, letter: ObjectionRound, draft: Submission) -> None:
    by_topic = {topic: each.pk for each in letter.objections.all() for topic in _topics(each)}
    changed = {group.driver for group in changed_groups(draft)}
    for driver in filter(changed.__contains__, (*_BEHIND, *_REASONS)):
        objection = by_topic.get(_BEHIND.get(driver, ""))
        disclose(actuary, draft, str(driver), 0, objection, _REASONS.get(driver, ""))


def _topics(objection: Objection) -> list[str]:
    return [objection.title, *(rule for rule, _ in objection.identities[:1])]
