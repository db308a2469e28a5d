"""Plans & Benefits as the XML that the template writes when it is finalized."""

from xml.sax.saxutils import escape

from ratecalc.core.cells import column_letters

PLAN = {
    "HIOS Plan ID": "standardComponentID",
    "Plan Marketing Name": "planMarketingName",
    "HIOS Product ID": "hiosProductID",
    "Network ID": "networkID",
    "Service Area ID": "serviceAreaID",
    "New/Existing": "isNewPlan",
    "Plan Type": "planType",
    "Level of Coverage": "metalLevel",
    "Unique Plan": "uniquePlanDesign",
    "QHP/Non": "qhpOrNonQhp",
    "EHB Percent": "ehbPercentPremium",
}
BENEFIT = {"Benefits": "benefitTypeCode", "EHB Variance": "ehbVarianceReason", "EHB": "isEHB"}
VARIANT = {
    "HIOS Plan ID": "planId",
    "CSR Variation": "csrVariationType",
    "Issuer Actuarial": "issuerActuarialValue",
    "AV Calculator Output": "avCalculatorOutputNumber",
    "HSA Eligible": "hsaEligibility",
    "Begin Primary Care Cost": "beginPrimaryCareCostSharingAfterSetNumberVisits",
}
TIERS = {
    "In Network": "InNetworkTier1",
    "In Network (Tier 1)": "InNetworkTier1",
    "In Network (Tier 2)": "InNetworkTier2",
    "Out of Network": "OutOfNetwork",
    "Combined In/Out Network": "CombinedInOutNetwork",
}


def tag(name, *inside):
    return f"<{name}>{''.join(inside)}</{name}>"


def benefits_xml(sheets, located=True):
    def value(name, sheet, row, column):
        place = f"{sheet.name.replace(' ', '_')}-{column_letters(column)}.{row + 1}"
        where = f' cellLocation="{place}"' if located else ""
        text = tag("cellValue", escape(str(sheet.rows[row][column])))
        return f"<{name}{where}>{text}</{name}>"

    def record(names, sheet, header, row):
        found = (
            (next((n for start, n in names.items() if str(text).startswith(start)), None), column)
            for column, text in enumerate(sheet.rows[header])
        )
        return [value(name, sheet, row, column) for name, column in found if name]

    def variant(sheet, row):
        groups, title, middle = {}, "", ""
        for column, (top, below, leaf) in enumerate(zip(*sheet.rows[:3], strict=True)):
            title, middle = top or title, below or ("" if top else middle)
            if middle in ("Copay", "Coinsurance"):
                kind, name = ("serviceVisit", "visitType"), middle.lower() + TIERS[leaf]
            elif middle in TIERS and title.startswith("Maximum"):
                kind, name = ("moop", "name"), f"{TIERS[middle]}{leaf}Amount"
            elif middle in TIERS and title.endswith("Deductible"):
                kind, name = ("planDeductible", "deductibleType"), TIERS[middle] + leaf.split()[-1]
            else:
                continue
            if sheet.rows[row][column] != "":
                groups.setdefault((*kind, title), []).append(value(name, sheet, row, column))
        lists = (
            tag(kind, tag(label, tag("cellValue", escape(title))), *values)
            for (kind, label, title), values in groups.items()
        )
        return tag("costShareVariance", *record(VARIANT, sheet, 2, row), *lists)

    def package(sheet):
        variances = next(s for s in sheets if s.name == f"Cost Share Variances {sheet.name[17:]}")
        names = [str(row[0]) for row in sheet.rows]
        listed = names.index("Benefits")
        heading = enumerate(("issuerId", "statePostalCode", "marketCoverage"), 1)
        plans = (
            tag(
                "plans",
                tag("planAttributes", *record(PLAN, sheet, 6, row)),
                *(
                    variant(variances, at)
                    for at, cells in enumerate(variances.rows)
                    if cells[0].startswith(names[row])
                ),
            )
            for row in range(7, listed - 1)
            if names[row]
        )
        benefits = (record(BENEFIT, sheet, listed, row) for row in range(listed + 1, len(names)))
        return tag(
            "packages",
            tag("header", *(value(name, sheet, row, 1) for row, name in heading)),
            tag("benefitsList", *(tag("benefits", *each) for each in benefits)),
            tag("plansList", *plans),
        )

    body = tag("packagesList", *(package(s) for s in sheets if s.name.startswith("Benefits Pack")))
    root = 'planBenefitTemplateVO xmlns="http://vo.ffe.cms.hhs.gov"'
    return f'<?xml version="1.0"?><{root}>{body}</planBenefitTemplateVO>'.encode()
