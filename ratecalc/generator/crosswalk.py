"""The federal Plan ID Crosswalk Template."""

from collections.abc import Iterator

from ratecalc.generator.issuers import Design
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import Row, SheetDraft, Title, headers

_BY_COUNTY = "Crosswalking to different Plan IDs at the county level"
_RENEWING = "Renewing exact same product/plan combination"
_REPLACED = "Continuing product; plan no longer available; enrollment in a different plan"
_LEFT = "Discontinuing product in this county; no re-enrollment option"


def crosswalk(submission: Submission) -> list[SheetDraft]:
    year = submission.year
    sheet = SheetDraft(f"{year} Plan Crosswalk", {"A": 22, "B": 50, "C": 24, "D": 66, "E": 22})
    sheet.put("A1", Title(f"{year} Plan ID Crosswalk Template v2.3"))
    heading: list[Row] = [["HIOS Issuer ID*", submission.issuer.id], ["Issuer State*", "PA"]]
    sheet.table("A3", [*heading, ["Market Coverage*", submission.market_name]])
    sheet.put(
        "A8",
        *headers(
            *(f"{year - 1} HIOS Plan ID (Standard Component)", "Crosswalk Level", "County Name"),
            *("Reason for Crosswalk", f"{year} HIOS Plan ID (Standard Component)"),
        ),
    )
    sheet.table("A9", (row for each in submission.pricing.plans for row in _rows(submission, each)))
    return [sheet]


def _rows(submission: Submission, design: Design) -> Iterator[Row]:
    issuer, plans = submission.issuer, submission.pricing.plans
    old, new = submission.prior.plans[design].id, plans[design].id
    reason = _RENEWING if old == new else _REPLACED
    before, after = issuer.served(submission.year - 1), issuer.served(submission.year)
    if set(before) <= set(after):
        level = "same Plan ID" if old == new else "a different Plan ID for the entire service area"
        yield [old, f"Crosswalking to {level}", None, reason, new]
        return
    other_metal = next((p.id for d, p in plans.items() if d.metal != design.metal), new)
    for county in before:
        heir = other_metal if old != new and county == after[0] else new
        goes: Row = [reason, heir] if county in after else [_LEFT, None]
        yield [old, _BY_COUNTY, f"{county.name} - {county.fips}", *goes]
