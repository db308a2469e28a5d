"""Part V: Tables 12 to 14."""

from ratecalc.generator.exhibits.heading import heading
from ratecalc.generator.issuers import NETWORK_FACTORS
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import Row, SheetDraft, Title, factor, headers
from ratecalc.pennsylvania.counties import RATING_AREAS
from ratecalc.rating.age_curve import federal_curve
from ratecalc.templates.vocabulary import youngest

_FIRST_COLUMN_AGES = 26


def consumer_factors(submission: Submission) -> SheetDraft:
    pricing, issuer = submission.pricing, submission.issuer
    sheet = SheetDraft("V Consumer Factors", {"A": 2, "K": 22, "L": 60})
    sheet.table("B1", [[Title("PA Rate Quarterly Template Part V")], [Title("Consumer Factors")]])
    sheet.table("K1", heading(submission))

    sheet.put("B6", Title("Table 12. Age and Tobacco Factors"))
    sheet.put("B7", "Projection Period Age and Tobacco Factors")
    ages: list[Row] = [
        [
            int(band) if band.isdigit() else band.replace(" and over", "+"),
            factor(value),
            factor(pricing.tobacco_factor(band)) if youngest(band) >= 18 else None,
        ]
        for band, value in federal_curve(pricing.year).items()
    ]
    head = headers("Age Band", "Age Factor", "Tobacco Factor")
    sheet.table("B8", [head, *ages[:_FIRST_COLUMN_AGES]])
    sheet.table("F8", [head, *ages[_FIRST_COLUMN_AGES:]])
    sheet.put("B35", "*PA follows the federal default age curve.")

    sheet.table("K6", [[Title("Table 13. Geographic Factors")], ["Geographic Area Factors"]])
    sheet.put("K8", *headers("Area", "Counties", "Current Factor", "Proposed Factor"))
    for row, area in enumerate(RATING_AREAS, 9):
        sheet.put(f"K{row}", f"Rating Area {area}")
        if area in issuer.counties:
            names = ", ".join(county.name for county in issuer.counties[area])
            factors = (factor(each.area_factors[area]) for each in (submission.prior, pricing))
            sheet.put(f"L{row}", names, *factors)

    sheet.table(
        "K21", [[Title("Table 14. Network Factors")], ["Projection Period Network Factors"]]
    )
    sheet.put("K23", *headers("Network Name", "Rating Area", "Current Factor", "Proposed Factor"))
    sheet.put("O23", *headers("DOH Approval Date"))
    networks = dict.fromkeys(design.network for design in issuer.designs)
    sheet.table("K24", ([name, "All", *[factor(NETWORK_FACTORS[name])] * 2] for name in networks))
    return sheet
