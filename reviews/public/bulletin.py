"""The Pennsylvania Bulletin's notice of a market's proposed rates, drafted from the filings."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse

from filings.models.filings import Status, Submission
from filings.stored import figures_of
from filings.templatetags.numbers import dollars, in_unit
from ratecalc.core.rounding import percent
from ratecalc.measures.premium import ADDED_REVENUE
from ratecalc.templates.letter import Letter
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.dates import long_date
from reviews.models.digests import digest_of
from reviews.models.reviews import Review
from reviews.models.seasons import Season
from reviews.word import WordDocument

PARTS = {"opening": "Opening", "filing": "Paragraph for each filing", "closing": "Closing"}
OF_MARKET = ("market", "year", "address")
OF_FILING = (
    *("issuer", "filing_number", "effective_date", "average_change", "lowest_change"),
    *("highest_change", "lives", "added_revenue", "comment_ends"),
)
_USUAL = {
    "opening": "The issuers below have asked the Insurance Department to approve health insurance "
    "rates for the {market} market in plan year {year}.",
    "filing": "{issuer}, filing {filing_number}, requests an average rate change of "
    "{average_change}, effective {effective_date}. By plan, the changes range from {lowest_change} "
    "to {highest_change}. The filing affects about {lives} lives, and would change annual premium "
    "revenue by about {added_revenue}. Comments are taken through {comment_ends}.",
    "closing": "Each filing may be read at {address}. Interested persons may comment there, on the "
    "filing's own page, through the date given above.",
}
_FIELD = re.compile(r"\{([^{}]*)\}")


class Notice(NamedTuple):
    title: str
    paragraphs: list[str]
    gaps: list[str]
    """What is in brackets in the text, for the Department to settle before it is sent."""


def wording_for(year: int) -> dict[str, str]:
    edited = Season.objects.filter(pk__lte=year).order_by("-pk")
    return next(filter(None, edited.values_list("notice_wording", flat=True)), _USUAL)


def unknown_fields(part: str, text: str) -> list[str]:
    known = OF_MARKET + OF_FILING if part == "filing" else OF_MARKET
    return [name for name in _FIELD.findall(text) if name not in known]


def notice_of(year: int, market: str) -> Notice | None:
    """Of the filings that await publication; or else, of those published last."""
    reviews = _to_announce(year, market)
    if not reviews:
        return None
    wording, gaps = wording_for(year), []
    shared = {
        "market": MARKET_NAMES[market].lower(),
        "year": str(year),
        "address": settings.SITE_URL + reverse("public-market", args=[year, market]),
    }
    texts = [_filled(wording["opening"], shared)]
    for review in reviews:
        stated, used = _stated(review), _FIELD.findall(wording["filing"])
        words = {name: name.replace("_", " ") for name in stated}
        if missing := [words[name] for name in stated if name in used and not stated[name]]:
            gaps.append(f"{review.filing.carrier} states no {', '.join(missing)}.")
        shown = {name: value or f"[{words[name]}]" for name, value in stated.items()}
        texts.append(_filled(wording["filing"], shared | shown))
    texts.append(_filled(wording["closing"], shared))
    if any(map(_is_unscheduled, reviews)):
        gaps.append("No release is ordered, so the last day for comments is an estimate.")
    title = f"Notice of proposed {shared['market']} health insurance rates for {year}"
    return Notice(title, [line for text in texts for line in text.splitlines() if line], gaps)


def notice_docx(notice: Notice) -> bytes:
    document = WordDocument(notice.title)
    document.paragraphs(notice.paragraphs)
    return document.save()


def notice_name(year: int, market: str) -> str:
    return f"Bulletin notice, {MARKET_NAMES[market].lower()} {year}.docx"


def _to_announce(year: int, market: str) -> list[Review]:
    reviews = list(
        Review.objects.filter(filing__effective_date__year=year, filing__market=market)
        .exclude(filing__status=Status.WITHDRAWN)
        .select_related("filing__carrier")
        .order_by("filing__carrier__name", "filing__effective_date")
    )
    moments = [each.published_at for each in reviews if each.published_at]
    last = max(moments) if moments and len(moments) == len(reviews) else None
    return [each for each in reviews if each.published_at == last]


def _is_unscheduled(review: Review) -> bool:
    return review.comment_starts is not None and review.published_at is None


def _stated(review: Review) -> dict[str, str]:
    """Empty where the filing does not say."""
    filing, submission = review.filing, _as_published(review)
    summary, revenue = digest_of(submission).summary, _added_revenue(submission)
    ends = long_date(review.comment_ends)
    changes = {
        "average_change": summary.change,
        "lowest_change": summary.lowest_change,
        "highest_change": summary.highest_change,
    }
    return {
        "issuer": str(filing.carrier),
        "filing_number": filing.serff_number,
        "effective_date": long_date(filing.effective_date),
        **{k: "" if v is None else percent(v, 1, signed=True) for k, v in changes.items()},
        "lives": "" if summary.people is None else in_unit(summary.people, "count"),
        "added_revenue": "" if revenue is None else dollars(revenue),
        "comment_ends": f"[{ends}, an estimate]" if _is_unscheduled(review) else ends,
    }


def _added_revenue(submission: Submission) -> float | None:
    """The notice reports the request, so the cover letter's figure comes before our own."""
    analysis = submission.analysis
    if analysis is None:
        return None
    stated = figures_of(analysis).number(Letter.added_revenue.key())
    return analysis.report.get("measures", {}).get(ADDED_REVENUE.name) if stated is None else stated


def _as_published(review: Review) -> Submission:
    sent = review.filing.submissions.sent().select_related("digest", "analysis")
    shown = sent.filter(submitted_at__lte=review.published_at) if review.published_at else sent
    return shown.latest("number")


def _filled(text: str, values: Mapping[str, str]) -> str:
    return _FIELD.sub(lambda field: values[field[1]], text)
