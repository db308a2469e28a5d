"""Plans & Benefits and the crosswalk, in each form that they are filed in."""

import pytest

from ratecalc.analysis import analyse
from ratecalc.core.figures import Figures
from ratecalc.development.crosswalk import MappedBy, filed_mappings
from ratecalc.generator.benefits import plans_and_benefits
from ratecalc.generator.workbook import save
from ratecalc.rating.charges import parse_charge
from ratecalc.rating.designs import plan_benefits
from ratecalc.rating.schedules import schedule
from ratecalc.reading import kinds
from ratecalc.templates.storage import dump_figures, load_figures
from tests.support.engine.designs import submission
from tests.support.engine.filings import analysis_of
from tests.support.files.benefits_xml import benefits_xml
from tests.support.files.folders import OUTSIDE, needs_outside
from tests.support.files.resaving import Sheet, as_csv, as_xlsx, read, sheets_of

OLD, NEW, OTHER = "99901PA0010001", "99901PA0010002", "99901PA0010003"


def figures_of(data):
    reading = read(data)
    assert (reading.error, reading.not_understood) == ("", [])
    return Figures(reading.figures.values())


def charges_of(figures, with_cells=True):
    return {
        (variant.id, id, part): (text, with_cells and row.cell(id, part).cell)
        for plan in plan_benefits(figures).values()
        for variant in plan.variants.values()
        for row in [schedule(figures, plan.id, variant.code)]
        for id, terms in row.terms.items()
        for part, text in enumerate(terms)
        if text
    }


@pytest.mark.parametrize(
    ("typed", "is_coinsurance", "meant"),
    [
        ("No Charge after deductible", False, "$0 after deductible"),
        ("$1,250.00 Copay per Day with deductible", False, "$1,250 per day with deductible"),
        ("12.50% Coinsurance after deductible", True, "12.5% after deductible"),
        ("0.2", True, "20%"),
        ("$3150 per person | $6300 per group", False, "$3,150 per person | $6,300 per group"),
        ("Not Applicable | $6300 per group", False, "per person not applicable | $6,300 per group"),
        ("20", True, "None"),
        ("20%", False, "None"),
        ("$20 for 3 visits", False, "None"),
    ],
)
def test_a_charge_has_one_spelling(typed, is_coinsurance, meant):
    assert str(parse_charge(typed, is_coinsurance)) == meant


@pytest.mark.parametrize("located", [True, False])
def test_the_xml_says_what_its_workbook_says(located, tmp_path):
    (path := tmp_path / "benefits.xlsx").write_bytes(save(plans_and_benefits(submission())))
    workbook = load_figures(dump_figures(figures_of(path.read_bytes())))
    xml = figures_of(benefits_xml(sheets_of(path), located))
    assert len(plan_benefits(xml)) == 8
    assert plan_benefits(xml) == plan_benefits(workbook)
    assert charges_of(xml, located) == charges_of(workbook, located)


def test_the_calculators_av_governs_unless_the_design_is_unique():
    package, variances = plans_and_benefits(submission())
    variances.cells[4, 3] = variances.cells[11, 3] = "75.55%"
    package.cells[7, 8] = "No"
    silver, gold, *_ = plan_benefits(figures_of(save([package, variances]))).values()
    assert (silver.standard.av, gold.standard.av) == (0.7555, 0.802)


@needs_outside
@pytest.mark.parametrize(("issuer", "variants"), [("aetna", 62), ("cigna", 63)])
def test_a_real_template_passes_every_check_of_design(issuer, variants):
    analysis = analysis_of(OUTSIDE / f"ga-2024-ind-{issuer}")
    statuses = {outcome.rule: outcome.status for outcome in analysis.outcomes}
    rules = [
        "law.cost-sharing-variants",
        "law.out-of-pocket",
        "law.av-range",
        "tie.plan-design",
        "review.expanded-bronze",
    ]
    assert {statuses[rule] for rule in rules} == {"passed"}
    assert sum(len(p.variants) for p in plan_benefits(analysis.bundle.figures).values()) == variants


@needs_outside
def test_a_real_template_gives_the_same_as_xml_and_shows_a_planted_fault():
    folder = OUTSIDE / "ga-2024-ind-aetna"
    sheets, workbook = sheets_of(folder / "plans-and-benefits.xlsm"), analysis_of(folder).bundle
    assert charges_of(figures_of(benefits_xml(sheets))) == charges_of(workbook.figures)
    variances = next(sheet for sheet in sheets if sheet.name == "Cost Share Variances 1")
    variances.rows[variances.find("82824GA0110013-05")[0]][113] = "$35.00"
    (finding,) = (f for f in analyse([read(benefits_xml(sheets))]).findings if "variants" in f.rule)
    assert [each.cell for each in finding.cells] == ["DJ17", "DJ16"]


def as_template():
    rows = [
        ["Plan ID Crosswalk Template v2.4"],
        ["2026 HIOS Plan ID", "Service Area ID", "Crosswalk Level", "County Name"],
        ["Required: select a plan"],
        [OLD, "PAS001", "County level", "Adams - 42001", "", "Different plan", NEW],
        [OLD, "PAS001", "ZIP level", "York - 42133", "17401, 17402", "Different plan", NEW],
        [OLD, "PAS001", "County level", "Perry - 42099", "", "Discontinuing; no crosswalk", ""],
    ]
    rows[1] += ["Service Area Zip Code(s)", "Reason for Crosswalk", "2027 HIOS Plan ID"]
    rows[4][2] = rows[3][2]
    return as_xlsx([Sheet("2027 Plan Crosswalk", rows)])


def as_public_file():
    header = "State DentalPlan PlanID_2026 FIPSCode ZipCode CrosswalkLevel ReasonForCrosswalk"
    rows = [
        [*header.split(), "PlanID_2027", "AgeOffPlanID_2027", "SilverCSREligPlanID_2027"],
        *(
            ["PA", dental, OLD, county, code, "3", "2", new, "00000XX0000000", OTHER]
            for dental, county, code, new in (
                ("N", "42,001", "0", NEW),
                ("N", "42133", "17401", NEW),
                ("N", "4.2133E+04", "17402.0", NEW),
                ("N", "42099", "00000", "00000XX0000000"),
                ("Y", "42041", "00000", OTHER),
            )
        ),
    ]
    return as_csv(rows)


def as_xml():
    rows = "".join(
        f"<crosswalk><plan_id_2026_hios>{OLD}</plan_id_2026_hios>"
        f"<crosswalk_level>County level</crosswalk_level><county_name>{county}</county_name>"
        f"<zip_codes>{codes}</zip_codes><reason_for_crosswalk>{why}</reason_for_crosswalk>"
        f"<plan_id_2027_hios>{new}</plan_id_2027_hios></crosswalk>"
        for county, codes, why, new in (
            ("Adams - 42001", "", "Different plan", NEW),
            ("York - 42133", "17401,17402", "Different plan", NEW),
            ("Perry - 42099", "", "Discontinued", ""),
        )
    )
    issuer = "<issuer_information><hios_issuer_id>99901</hios_issuer_id></issuer_information>"
    body = f"<plan_crosswalk_2027>{issuer}<crosswalks>{rows}</crosswalks></plan_crosswalk_2027>"
    return f'<?xml version="1.0"?>{body}'.encode()


@pytest.mark.parametrize("form", [as_template, as_public_file, as_xml])
def test_a_crosswalk_says_the_same_in_each_form(form):
    assert (read(form()).kind, read(form()).notes) == (kinds.CROSSWALK, [])
    found = [(m.old, m.new, m.basis, m.counties) for m in filed_mappings(figures_of(form()))]
    assert found == [
        (OLD, NEW, MappedBy.CROSSWALK, {"42001": [], "42133": ["17401", "17402"]}),
        (OLD, "", MappedBy.CROSSWALK, {"42099": []}),
    ]
