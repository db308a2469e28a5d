"""A submission as the files that an issuer would upload."""

from ratecalc.exports.rates_writer import write_rates
from ratecalc.generator import letters
from ratecalc.generator.benefits import plans_and_benefits
from ratecalc.generator.crosswalk import crosswalk
from ratecalc.generator.exhibits import exhibits
from ratecalc.generator.market import Market
from ratecalc.generator.service_area import service_area
from ratecalc.generator.submission import Submission
from ratecalc.generator.urrt import urrt
from ratecalc.generator.workbook import save
from ratecalc.reading.intake.uploads import Upload


def uploads(submission: Submission, *, rounded: bool = True) -> list[Upload]:
    """The same submission always gives the same bytes.

    Unless `rounded`, the URRT and the exhibits keep every digit, as a workbook of formulas does.
    """
    pricing = submission.pricing
    files = [
        Upload("urrt.xlsx", save(urrt(submission), rounded=rounded)),
        Upload("pa-exhibits.xlsx", save(exhibits(submission), rounded=rounded)),
        Upload("rates.xlsx", write_rates(pricing.rate_sets(), shared_strings=True)),
        Upload("service-area.xlsx", save(service_area(submission))),
        Upload("plans-and-benefits.xlsx", save(plans_and_benefits(submission))),
        Upload("crosswalk.xlsx", save(crosswalk(submission))),
        Upload("cover-letter.pdf", letters.cover_letter(submission)),
        Upload("memorandum.pdf", letters.memorandum(submission)),
    ]
    # A change that prints as the threshold has reached it.
    if round(max(submission.changes.values()), 3) >= pricing.terms.review_threshold:
        files.append(Upload("part-ii.pdf", letters.justification(submission)))
    return files


def large_filing(scale: int = 1, *, plans: int = 100, year: int = 2024) -> Submission:
    """For benchmarks: `scale` times so many plans, in 9 areas and at 51 ages."""
    market = Market(plans=plans * scale)
    return market.filing(market.issuers[0], year)[-1]
