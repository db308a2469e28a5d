"""The federal Plans & Benefits Template, with every variant that the law requires."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.generator.issuers import NARROW, Design
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import Row, SheetDraft, Title, headers
from ratecalc.templates.vocabulary import INDIVIDUAL

_PLANS_IN_A_PACKAGE = 50
_NA = "Not Applicable"
_PRIMARY_CARE, _SPECIALIST = "Primary Care Visit to Treat an Injury or Illness", "Specialist Visit"
_PREVENTIVE = "Preventive Care/Screening/Immunization"
_COPAYS = {
    _PRIMARY_CARE: 40,
    _SPECIALIST: 80,
    "Urgent Care Centers or Facilities": 75,
    "Emergency Room Services": None,
    "Inpatient Hospital Services (e.g., Hospital Stay)": None,
    "Mental/Behavioral Health Outpatient Services": 40,
    "Generic Drugs": 20,
    "Preferred Brand Drugs": 60,
    "Specialty Drugs": None,
    "Imaging (CT/PET Scans, MRIs)": None,
    _PREVENTIVE: 0,
    "Laboratory Outpatient and Professional Services": 50,
}
"""Of a standard silver plan. The others have coinsurance after the deductible."""


class _Level(NamedTuple):
    deductible: float
    """A share of the maximum."""
    maximum: float
    """A share of the legal limit."""
    copays: float
    coinsurance: int


_METALS = {
    "Catastrophic": _Level(1, 1, 0, 0),
    "Bronze": _Level(0.8, 1, 1.5, 50),
    "Silver": _Level(0.6, 0.96, 1, 40),
    "Gold": _Level(0.2, 0.85, 0.75, 25),
    "Platinum": _Level(0, 0.35, 0.25, 10),
}
_SILVER = {
    "04": (73, _Level(0.6, 0.96, 1, 30)),
    "05": (87, _Level(0.25, 0.95, 0.5, 25)),
    "06": (94, _Level(0, 0.55, 0.25, 15)),
}


class _Variant(NamedTuple):
    code: str
    kind: str
    av: float
    level: _Level
    limit: float


def plans_and_benefits(submission: Submission) -> list[SheetDraft]:
    designs, sheets = list(submission.pricing.plans), []
    for number, first in enumerate(range(0, len(designs), _PLANS_IN_A_PACKAGE), 1):
        some = designs[first : first + _PLANS_IN_A_PACKAGE]
        sheets += [_package(submission, number, some), _variances(submission, number, some)]
    return sheets


def _package(submission: Submission, number: int, designs: list[Design]) -> SheetDraft:
    issuer, individual = submission.issuer, submission.issuer.market == INDIVIDUAL
    sheet = SheetDraft(f"Benefits Package {number}", {"A": 46, "B": 32})
    sheet.put("A1", Title(f"{submission.year} Plans & Benefits Template v13.0"))
    market = "Individual" if individual else "SHOP (Small Group)"
    sheet.table(
        "A2",
        [["HIOS Issuer ID*", issuer.id], ["Issuer State*", "PA"], ["Market Coverage*", market]],
    )
    sheet.put(
        "A7",
        *headers(
            *("HIOS Plan ID*\n(Standard Component)", "Plan Marketing Name*", "HIOS Product ID*"),
            *("Network ID*", "Service Area ID*", "New/Existing Plan?*", "Plan Type*"),
            *("Level of Coverage*", "Unique Plan Design?*", "QHP/Non-QHP*"),
            "EHB Percent of Total Premium*",
        ),
    )
    for row, design in enumerate(designs, 8):
        plan = submission.pricing.plans[design].id
        expanded = design.metal == "Bronze" and design.metal_av > 0.62
        sheet.put(
            f"A{row}",
            *(plan, design.name, issuer.product_id(design)),
            *("PAN002" if design.network == NARROW else "PAN001", "PAS001"),
            "Existing" if plan == submission.prior.plans[design].id else "New",
            *(issuer.plan_type, "Expanded Bronze" if expanded else design.metal, "Yes"),
            "Both" if design.on_exchange else "Off the Exchange",
            f"{1 / design.non_ehb:.4f}" if individual else None,
        )
    sheet.put("A59", Title("Benefit Information"))
    sheet.put("A60", *headers("Benefits", None, "EHB", "Is this Benefit Covered?"))
    sheet.table("A61", ([name, None, "Yes", "Covered"] for name in _COPAYS))
    return sheet


def _variances(submission: Submission, number: int, designs: list[Design]) -> SheetDraft:
    sheet = SheetDraft(f"Cost Share Variances {number}", {"A": 22, "B": 38})
    first = ("HIOS Plan ID\n(Standard Component + Variant)", "CSR Variation Type")
    avs = ("Issuer Actuarial Value", "AV Calculator Output Number*")
    visits = "Begin Primary Care Cost-Sharing After a Set Number of Visits?"
    limits, tiers = ("Individual", "Family"), ("In Network (Tier 1)", "Out of Network")
    terms: dict[str | None, tuple[str, ...]] = {"Copay": tiers, "Coinsurance": tiers}
    groups: list[tuple[str, dict[str | None, tuple[str, ...]]]] = [
        ("All fields with an asterisk (*) are required", {None: (*first, *avs)}),
        ("Maximum Out of Pocket for Medical and Drug EHB Benefits (Total)", {"In Network": limits}),
        ("Combined Medical and Drug EHB Deductible", {"In Network": limits}),
        ("HSA/HRA Detail", {None: ("HSA Eligible*",)}),
        ("AV Calculator Additional Benefit Design", {None: (visits,)}),
        *((name, terms) for name in _COPAYS),
    ]
    columns = [
        (None if at or below else title, None if below else middle, leaf)
        for title, middles in groups
        for at, (middle, leaves) in enumerate(middles.items())
        for below, leaf in enumerate(leaves)
    ]
    sheet.table("A1", (headers(*row) for row in zip(*columns, strict=True)))
    sheet.table("A4", (_row(submission, d, v) for d in designs for v in _variants(submission, d)))
    return sheet


def _variants(submission: Submission, design: Design) -> Iterator[_Variant]:
    limits, metal = submission.pricing.terms.out_of_pocket, design.metal
    standard = _Variant("00", "", design.metal_av, _METALS[metal], limits[0])
    yield standard._replace(kind=f"Standard {metal} Off Exchange Plan")
    if not design.on_exchange:
        return
    yield standard._replace(code="01", kind=f"Standard {metal} On Exchange Plan")
    if metal != "Catastrophic":
        yield _Variant("02", "Zero Cost Sharing Plan Variation", 1, _Level(0, 0, 0, 0), 0)
        yield standard._replace(code="03", kind="Limited Cost Sharing Plan Variation")
    for at, (code, (percent, level)) in enumerate(_SILVER.items() if metal == "Silver" else (), 1):
        av = max(percent / 100 + 0.002, design.metal_av + 0.021)
        yield _Variant(code, f"{percent}% AV Level Silver Plan", av, level, limits[at])


def _row(submission: Submission, design: Design, variant: _Variant) -> Row:
    level, catastrophic = variant.level, design.metal == "Catastrophic"
    # Plans of one metal differ by their deductible.
    spread = 1 if catastrophic else 1 - design.slot % 9 * 0.04
    maximum = int(variant.limit if catastrophic else variant.limit * level.maximum // 50 * 50)
    deductible = maximum if catastrophic else int(maximum * level.deductible * spread // 50 * 50)
    copays = {
        name: None if usual is None else int(usual * level.copays // 5 * 5)
        for name, usual in _COPAYS.items()
    }
    if submission.issuer.overhauls == submission.year and design.slot < 2:
        if design.metal == "Gold":
            copays[_SPECIALIST] = None
        elif variant.code == "05":
            copays[_SPECIALIST] = 90
        elif variant.code == "06" and submission.number == 1:
            maximum = int(variant.limit) + 100
    row: Row = [f"{submission.pricing.plans[design].id}-{variant.code}", variant.kind]
    row += [f"{variant.av * 100:.2f}%", None]
    for amount in (maximum, deductible):
        row += [f"${amount:,}", f"${amount} per person | ${2 * amount} per group"]
    row += ["No", 3 if catastrophic else None]
    for name, copay in copays.items():
        if catastrophic and name != _PREVENTIVE:
            terms = _NA, "No Charge after deductible"
        elif copay is not None:
            terms = f"${copay}.00" if copay else "No Charge", _NA
        else:
            share = level.coinsurance
            terms = _NA, f"{share}.00% Coinsurance after deductible" if share else "No Charge"
        row += [terms[0], _NA, terms[1], "100.00%"]
    return row
