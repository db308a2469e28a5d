"""Labels in other words are read where the arithmetic confirms them, and are doubts where not."""

import pytest

import ratecalc
from benchmarks.rewording import TARGET, read_unaided, run
from ratecalc.analysis import analyse
from ratecalc.interface.results import CheckResult, DiffResult
from ratecalc.reading.documents import read_document
from ratecalc.reading.mappings import LabelMapping, LabelMappings
from ratecalc.report import report
from ratecalc.templates.pa_development import T5, Blended
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Projection
from tests.support.engine.filings import analysis_of, edited_readings
from tests.support.engine.relabelled import (
    AS_A_FACTOR,
    EXHIBITS,
    NEW_FACTOR,
    analysed,
    blanked,
    insert_below,
    reword,
    row_of,
    with_new_factor,
)
from tests.support.engine.rule_cases import BRONZE, KHPC
from tests.support.files.resaving import as_xlsx, sheets_of


@pytest.fixture
def exhibits():
    return sheets_of(f"{KHPC}/{EXHIBITS}")


def raised(analysis):
    return {(f.rule, f.subject) for f in analysis.findings if f.severity != "note"}


def document(analysis, file=EXHIBITS):
    return next(each for each in report(analysis)["documents"] if each["file"] == file)


def assert_as_clean(analysis):
    found, clean = report(analysis), report(analysis_of(KHPC))
    assert (found["summary"], found["rules"]) == (clean["summary"], clean["rules"])
    assert raised(analysis) == raised(analysis_of(KHPC))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Non-Funding of CSR Adjustment", "CSR Defunding Adjustment"),
        ("Table 10. Plan Rates", "Table 10. Plan Level Rates"),
        ("Table 6. Retention", "Non-benefit expenses"),
        ("Totals", "Totals - Current Membership"),
        ("Pure Premium", "Claims cost"),
    ],
)
def test_a_rewording_is_read_and_shown_as_inferred(exhibits, old, new):
    analysis = analysed(KHPC, reword(exhibits, {old: new}))
    assert_as_clean(analysis)
    assert [each["text"] for each in document(analysis)["inferred"]] == [new]


@pytest.mark.parametrize("new", ["Induced Utilization*", "Induced Demand (3)", "Induced Demand²"])
def test_a_footnote_mark_changes_nothing(exhibits, new):
    analysis = analysed(KHPC, reword(exhibits, {"Induced Demand*": new}))
    assert_as_clean(analysis)
    assert document(analysis)["inferred"] == []


def test_a_reading_that_the_arithmetic_denies_is_a_doubt_and_no_error(exhibits):
    _, row, column = row_of(exhibits, "Change in Network")
    row[column : column + 2] = "Provider panel", 1.07
    analysis = analysed(KHPC, exhibits)
    assert analysis.bundle.figures.get(T5.network.key("experience")) is None
    assert [each["guesses"][0] for each in document(analysis)["doubts"]] == [T5.network.id]
    assert raised(analysis) <= raised(analysis_of(KHPC))
    assert "index_rate" in report(analysis)["not_recomputed"]


@pytest.mark.parametrize(("label", "amount"), [("State Reinsurance PMPM", 20), ("Wellness", None)])
def test_a_line_that_may_be_absent_needs_more_than_its_place(exhibits, label, amount):
    _, row, column = row_of(exhibits, "Projected Paid Exchange User Fees PMPM")
    row[column + 1] = 20.0
    insert_below(exhibits, "Projected Paid Exchange User Fees PMPM", label, 20.0)
    figures = analysed(KHPC, exhibits).bundle.figures
    assert figures.number(T5.reinsurance.key()) == amount
    assert bool(figures.doubts) is (amount is None)


def test_the_informational_rows_are_known_wherever_they_stand(exhibits):
    for cells in (
        ("Blended Loss Ratio", 0.6223),
        ("Blended Earned Premium", 12_648_571.0),
        ("Blended Base Period Unadjusted Claims before Normalization", 354.13),
        ("For Informational Purposes only - No input required.",),
    ):
        insert_below(exhibits, "G. Change in Miscellaneous Items", *cells)
    analysis = analysed(KHPC, exhibits)
    assert_as_clean(analysis)
    assert analysis.bundle.figures.number(Blended.premium.key()) == 12_648_571


def test_a_table_that_is_not_known_holds_up_nothing(exhibits):
    exhibits[-1].rows += [[], ["", "Table 16. Dental Rates"], ["", "Adult", 31.5]]
    analysis = analysed(KHPC, exhibits)
    (note,) = (f for f in analysis.findings if f.rule == "reading.unrecognized")
    assert "Dental Rates" in note.message
    assert note.message.endswith("No check waits on it.")
    ignored = LabelMapping("pa.tables", "Table 16. Dental Rates", "ignore")
    assert_as_clean(analysed(KHPC, exhibits, ignored))


def test_a_new_factor_waits_for_the_department_and_then_counts():
    waiting = analysed(KHPC, with_new_factor())
    assert raised(waiting) <= raised(analysis_of(KHPC))
    assert NEW_FACTOR in report(waiting)["not_recomputed"]["index_rate"]
    settled = analysed(KHPC, with_new_factor(), AS_A_FACTOR)
    assert_as_clean(settled)
    assert report(settled)["labels"] == [AS_A_FACTOR._asdict()]
    ignored = analysed(KHPC, with_new_factor(), AS_A_FACTOR._replace(meaning="ignore"))
    assert report(ignored)["summary"]["index_rate"] == pytest.approx(436.86 / 1.02, abs=0.01)


def test_a_new_factor_is_attributed_like_any_other_change():
    sides = analysis_of(KHPC), analysed(KHPC, with_new_factor(), AS_A_FACTOR)
    # It is offset by a fall in the benefits factor, which has the same driver.
    points = DiffResult(*map(CheckResult, sides)).attribution["points"]
    assert all(abs(each) < 0.001 for each in points)


def test_a_new_amount_and_a_new_plan_factor_enter_the_rates(exhibits):
    insert_below(exhibits, "Projected Paid Exchange User Fees PMPM", "State assessment", 7.04)
    sheet, header, column = row_of(exhibits, "Pure Premium")
    for row in sheet.rows:
        row.insert(column, "Wellness" if row is header else 1.1 if BRONZE in row else "")
    development = analysed(
        KHPC,
        exhibits,
        LabelMapping("pa.t5.rows", "State assessment", "pa.t5_added.charge"),
        LabelMapping("pa.t10.columns", "Wellness", "pa.t10_added.factor"),
    ).bundle.development
    assert development.recomputed(T5.market_adjusted.key()) == pytest.approx(605.41, abs=0.01)
    expected = 605.41 * 0.7068 * 1.1
    assert development.recomputed(T10.pure_premium.key(BRONZE)) == pytest.approx(expected, abs=0.01)


def test_a_urrt_line_can_be_mapped_to_a_known_field():
    urrt = reword(sheets_of(f"{KHPC}/urrt.xlsx"), {"Demographic Shift": "Census"})
    _, row, _ = row_of(urrt, "Census")
    row[5] = 1.05
    assert analysed(KHPC, urrt, file="urrt.xlsx").bundle.figures.doubts
    mapping = LabelMapping("urrt.projection.rows", "census", Projection.demographics.id)
    assert "arithmetic" in dict(raised(analysed(KHPC, urrt, mapping, file="urrt.xlsx")))


@pytest.mark.parametrize("file", [EXHIBITS, "urrt.xlsx"])
def test_a_blank_template_lists_its_new_rows_alone(file):
    blank = blanked(file, ("Change in Network" if file == EXHIBITS else "Other", NEW_FACTOR))
    reading = read_document(blank, mappings=LabelMappings(blank=True))
    assert [each.text for each in reading.unlisted] == [NEW_FACTOR]


@pytest.mark.slow
def test_check_reads_an_exported_file_and_names_a_fault_in_one(tmp_path):
    workbook, labels = tmp_path / EXHIBITS, tmp_path / "labels.json"
    workbook.write_bytes(as_xlsx(with_new_factor()))
    labels.write_text(LabelMappings([AS_A_FACTOR]).to_json())
    assert ratecalc.check(workbook, labels=labels).to_dict()["not_recomputed"] == {}
    for content, cause in [
        ("{", "not JSON"),
        ("[]", "not a file of labels"),
        (LabelMappings([AS_A_FACTOR._replace(meaning="x")]).to_json(), "Entry 1: A row of Table 5"),
    ]:
        labels.write_text(content)
        with pytest.raises(ratecalc.CannotRead, match=cause):
            ratecalc.check(workbook, labels=labels)


@pytest.mark.slow
def test_a_slice_of_the_rewording_benchmark():
    reworded = list(run(seed=7, every=12, only=["reword"], samples=[KHPC]))
    moved = list(run(seed=7, every=45, only=["insert", "remove", "move"], samples=[KHPC]))
    assert [(each.case.name, each.faults) for each in reworded + moved if each.faults] == []
    assert read_unaided(reworded) >= TARGET


@pytest.mark.parametrize("label", ["Totals - Current Membership", "All plans together"])
def test_a_reworded_totals_row_with_one_wrong_total_is_still_checked(label):
    sheet = "III Plan Rates"
    cells = {(EXHIBITS, sheet, "A15"): label, (EXHIBITS, sheet, "AC15"): 0.2}
    found = analyse(edited_readings("upmc-2019-revised", cells)).findings
    assert "AC15" in {each.cells[0].cell for each in found if each.rule == "arithmetic"}
    assert "reading.unrecognized" not in {each.rule for each in found}
