"""The cover letter, the memorandum and Part II, as short PDFs."""

import io
from collections.abc import Iterable
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate

from ratecalc.generator.submission import Submission
from ratecalc.templates.vocabulary import METALS

_NOTICE = "This issuer, its members and every figure in this filing are fictional."
_STANDARD_QUESTIONS_FROM = 2024
_STANDARD_ANSWERS = {
    "Responses to the Standard Questions": "The numbers are the Department's.",
    "1. Membership": "Table 1 gives current and projected members.",
    "2. Experience Period Claims": "Table 2 shows capitation, non-EHB claims and rebates apart.",
    "3. COVID": "We make no adjustment.",
    "4. Trend": "Quarterly rates, where there are any, follow Table 5A.",
    "5. Retention": "Table 6 follows the year's taxes and fees. Commissions do not vary.",
    "6. Pricing AVs": "They come from the single risk pool.",
    "7. Expanded Bronze": "Any such plan covers primary care before the deductible.",
    "8. Area and Network Factors": "Tables 13 and 14 give the current and proposed factors.",
    "9. Public Health Emergency": "Its end has no effect on these rates.",
    "10. MLR Exhibit": "The results of earlier years are in the filings for those years.",
    "11. Plan of Withdrawal": "We are not leaving the market.",
}


def _pdf(title: str, opening: Iterable[str], sections: dict[str, str]) -> bytes:
    styles = getSampleStyleSheet()
    story: list[Flowable] = [Paragraph(escape(title), styles["Heading1"])]
    story += [Paragraph(escape(line), styles["BodyText"]) for line in opening]
    for heading, text in sections.items():
        story.append(Paragraph(escape(heading), styles["Heading3"]))
        story.append(Paragraph(escape(text), styles["BodyText"]))
    story.append(Paragraph(_NOTICE, styles["Italic"]))
    saved = io.BytesIO()
    SimpleDocTemplate(saved, pagesize=LETTER, title=title, invariant=True).build(story)
    return saved.getvalue()


def _dollars(amount: float, decimals: int = 0) -> str:
    return f"{'-' * (amount < 0)}${abs(amount):,.{decimals}f}"


def _range(submission: Submission) -> str:
    changes = submission.changes.values()
    return f"{min(changes):.1%} to {max(changes):.1%}"


def _subject(submission: Submission) -> str:
    return (
        f"{submission.issuer.name}, {submission.market_name} rates effective "
        f"{submission.effective_date.month}/1/{submission.year}, {submission.serff_number}"
    )


def cover_letter(submission: Submission) -> bytes:
    issuer, pricing = submission.issuer, submission.pricing
    on_exchange = any(design.on_exchange for design in issuer.designs)
    metals = {design.metal for design in issuer.designs}
    facts = {
        "Company Name": issuer.name,
        "Market": submission.market_name,
        "On/Off Exchange": "On and Off" if on_exchange else "Off Exchange",
        "Effective Date": f"{submission.effective_date.month}/1/{submission.year}",
        "Average Rate Change Requested": f"{submission.average_change:.1%}",
        "Range of Requested Rate Change": _range(submission),
        "Total additional annual revenue generated from the proposed rate change": _dollars(
            submission.added_revenue
        ),
        "Product": issuer.plan_type,
        "Rating Areas": ", ".join(map(str, issuer.counties)),
        "Metal Levels": ", ".join(metal for metal in METALS if metal in metals),
        "Current Covered Lives and Policyholders": (
            f"{pricing.members.total:,}/{submission.policyholders:,}"
        ),
        f"{submission.year} Number of Plans": len(pricing.plans),
        f"{submission.prior.year} Number of Plans": len(submission.prior.plans),
        "HIOS Issuer ID": issuer.id,
    }
    sent = submission.sent_on
    opening = [f"{sent:%B} {sent.day}, {sent.year}", f"Re: {_subject(submission)}"]
    return _pdf(issuer.name, [*opening, *(f"- {k}: {v}" for k, v in facts.items())], {})


def memorandum(submission: Submission) -> bytes:
    pricing, experience = submission.pricing, submission.experience
    actual, retention = pricing.actual, pricing.retention
    age, area, tobacco = pricing.calibrations
    claims = pricing.required_revenue * (1 - retention.total) - pricing.exchange_fee
    fees = retention.taxes + pricing.exchange_share
    mlr = (claims / pricing.required_revenue + retention.quality) / (1 - fees)
    sections = {
        "Basic Information and Data": (
            f"This memorandum supports the {submission.year} rates of {submission.issuer.name}, "
            f"HIOS issuer {submission.issuer.id}, for {len(pricing.plans)} plans that cover "
            f"{pricing.members.total:,} members."
        ),
        "Rate History and Proposed Rate Change": (
            f"The average rate change is {submission.average_change:.1%}, and plans range from "
            f"{_range(submission)}. Table 8 shows the components of the change."
        ),
        "Experience Period Claims and Premium": (
            f"In {submission.base.year}, {actual.experience.members:,.0f} member months earned "
            f"{_dollars(experience.premium)}. Allowed EHB claims were {_dollars(actual.base, 2)} "
            "PMPM, with two months of run-out."
        ),
        "Credibility of Data": (
            f"The experience has {actual.credibility:.0%} credibility by the square-root rule. "
            "The manual rate is the pooled experience of the market, at our level of cost."
        ),
        "Trend Identification": (
            f"Cost and utilization together rise {pricing.annual_trend:.2%} a year. Table 3 "
            "gives each category, and Table 4 the historical experience."
        ),
        "Projected Risk Adjustment": (
            f"The projected transfer is {_dollars(pricing.risk_adjustment, 2)} PMPM, from the "
            "issuer's risk relative to the market's. A receipt is positive."
        ),
        "Development of the Index Rate": (
            f"With a morbidity adjustment of {actual.morbidity:.3f}, the projected index rate is "
            f"{_dollars(pricing.index_rate, 2)}. Risk adjustment of "
            f"{_dollars(pricing.risk_adjustment, 2)} PMPM, reinsurance of "
            f"{_dollars(pricing.reinsurance, 2)} and exchange user fees of "
            f"{_dollars(pricing.exchange_fee, 2)} give a market adjusted index rate of "
            f"{_dollars(pricing.market_adjusted, 2)}."
        ),
        "Retention Items": (
            f"Administrative expenses are {retention.admin:.2%} of premium, taxes and fees "
            f"{retention.taxes:.2%}, and profit {retention.profit:.2%}."
        ),
        "Projected Loss Ratio": f"The projected federal medical loss ratio is {mlr:.1%}.",
        "Plan Rate Development": (
            "Each plan adjusted index rate applies the plan's pricing AV, induced demand, "
            "network and any CSR load to the market adjusted index rate, as Table 10 shows."
        ),
        "Plan Premium Development for a 21-Year-Old Non-Tobacco User": (
            f"Calibration divides by {age:.3f} for age, {area:.3f} for area and {tobacco:.3f} "
            "for tobacco. Table 11 applies the area factors."
        ),
        "Plan Factors": (
            "Age factors follow the federal default curve. Tables 12 to 14 give the age, tobacco, "
            "geographic and network factors."
        ),
        "Actuarial Certifications": (
            "As the issuer's actuary and a member of the American Academy of Actuaries, I certify "
            "what follows. The projected index rate was developed for a single risk pool, in "
            "compliance with state and federal law and the Actuarial Standards of Practice, and "
            "is neither excessive nor deficient. The index rate and only the allowable modifiers "
            "of 45 CFR 156.80(d) were used to generate plan level rates. The AV Calculator was "
            "used to determine the metal actuarial values of all plans. The geographic rating "
            "factors reflect only differences in the cost of delivery, and do not include "
            "differences in population morbidity. All changes in factors and benefits from the "
            "prior approved filing have been disclosed in this memorandum. The information in "
            "this filing is consistent with the federal rate filing justification."
        ),
    }
    if submission.year >= _STANDARD_QUESTIONS_FROM:
        sections |= _STANDARD_ANSWERS
    return _pdf("Pennsylvania Actuarial Memorandum", [_subject(submission)], sections)


def justification(submission: Submission) -> bytes:
    pricing, experience = submission.pricing, submission.experience
    sections = {
        "Who is affected": (
            f"Rates for {pricing.members.total:,} members change by "
            f"{submission.average_change:.1%} on average, from {_range(submission)} by plan."
        ),
        "Our financial experience": (
            f"In {submission.base.year} we collected {_dollars(experience.premium)} in premium "
            f"and paid {_dollars(experience.incurred)} in claims."
        ),
        "Why rates are changing": (
            f"We expect the price and the use of care to rise {pricing.annual_trend:.1%} a year. "
            f"Running the company takes {pricing.retention.admin:.1%} of premium."
        ),
    }
    title = "Part II: Written Description Justifying the Rate Increase"
    return _pdf(title, [_subject(submission)], sections)
