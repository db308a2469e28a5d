"""The federal Service Area Template."""

from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import SheetDraft, Title, headers


def service_area(submission: Submission) -> list[SheetDraft]:
    issuer = submission.issuer
    sheet = SheetDraft("Service Areas", {"A": 22, "B": 28, "D": 26})
    sheet.put("A1", Title(f"{submission.year} Service Area v13.0"))
    sheet.table("A6", [["HIOS Issuer ID:*", issuer.id], ["Issuer State:*", "PA"]])
    sheet.put(
        "A11",
        *headers(
            *("Service Area ID*", "Service Area Name*", "State*", "County Name", "Partial County"),
            *("Service Area Zip Code(s)", "Partial County Justification Filename"),
        ),
    )
    sheet.put("A12", *["Required:"] * 3, *['Required if State is "No":'] * 2)
    name = f"{submission.market_name} {issuer.plan_type}"
    counties = issuer.served(submission.year)
    sheet.table("A13", (["PAS001", name, "No", f"{c.name} - {c.fips}", "No"] for c in counties))
    return [sheet]
