"""Layouts that the samples do not have, made by changing those that they do."""

import pytest

from ratecalc.core.cells import CellError
from ratecalc.development.bundle import Bundle
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5, T5A, T8, T9
from ratecalc.templates.pa_plans import T11
from ratecalc.templates.pa_summary import T15, Continuance
from ratecalc.templates.urrt import PlanRates
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.filings import readings_of
from tests.support.files.federal_files import plans_and_benefits, service_areas
from tests.support.files.resaving import Sheet, as_xls, as_xlsb, as_xlsx, read, sheets_of, values_of

PLAN = "53789PA0100008"


def sheet_with(sheets, text):
    return next(s for s in sheets if any(str(cell).startswith(text) for *_, cell in s.cells()))


def add_row(sheet, below, label, value, width=3):
    """A copy of a row, under another label and with `value` for each of its numbers."""
    row, column = sheet.find(below)
    copy = [value if isinstance(cell, float) else "" for cell in sheet.rows[row]]
    copy[: column + 1] = [*[""] * column, label]
    del copy[column + width :]
    sheet.rows.insert(row + 1, copy)


@pytest.fixture
def urrt():
    return sheets_of("khpc-2020/urrt.xlsx")


def plan_adjusted(sheets):
    return Bundle([read(as_xlsx(sheets))]).development.recomputed(PlanRates.plan_adjusted.key(PLAN))


def test_version_8_multiplies_by_its_csr_load(urrt):
    before = plan_adjusted(urrt)
    add_row(urrt[1], "AV and Cost Sharing", "CSR Load Factor", 1.2, 4)
    add_row(urrt[1], "Current Enrollment", "A Line New This Year", 5.0, 4)
    row, column = urrt[1].find("Plan Adjusted Index Rate")
    urrt[1].rows[row][column + 2 :] = [CellError("#VALUE!"), "$723.88"]
    assert plan_adjusted(urrt) == pytest.approx(before * 1.2)
    assert [text for _, text in read(as_xlsx(urrt)).not_understood] == ["A Line New This Year"]


def test_a_urrt_that_has_lost_its_row_of_plan_ids(urrt):
    del urrt[1].rows[urrt[1].find("Plan ID")[0]]
    assert "no row labelled “Plan ID" in read(as_xlsx(urrt)).error


def test_section_titles_without_their_colons(urrt):
    before = values_of(read(as_xlsx(urrt)))
    for sheet in urrt:
        for row, column, cell in list(sheet.cells()):
            if str(cell).startswith("Section"):
                sheet.rows[row][column] = cell.replace(":", "")
    assert values_of(read(as_xlsx(urrt))) == before


def test_an_unknown_plan_factor_stops_the_recomputation(urrt):
    add_row(urrt[1], "AV and Cost Sharing", "Wellness Adjustment", 1.2, 4)
    withheld = read(as_xlsx(urrt)).withheld
    assert "Wellness Adjustment" in withheld[PlanRates.plan_adjusted.key(PLAN)]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_xlsb])
def test_an_error_is_not_an_empty_factor(urrt, save):
    row, column = urrt[1].find("Provider Network Adjustment")
    urrt[1].rows[row][column + 2 :] = [CellError("#REF!")] * 2
    figure = read(save(urrt)).figures[PlanRates.network.key(PLAN)]
    assert (figure.value, figure.problem.found) == (None, "#REF!")


@pytest.mark.parametrize("save", [as_xlsx, as_xls])
def test_a_factor_merged_over_plans_holds_for_each(urrt, save):
    row, column = urrt[1].find("Provider Network Adjustment")
    urrt[1].rows[row][column + 2 :] = [0.95, ""]
    urrt[1].merged.append((row, column + 2, row, column + 3))
    figures = read(save(urrt)).figures
    assert [f.value for k, f in figures.items() if k.field == PlanRates.network.id] == [0.95, 0.95]


def test_the_later_years_rows_of_the_exhibits():
    sheets = sheets_of("khpc-2020/pa-exhibits.xlsx")
    data, rates = sheet_with(sheets, "Table 2."), sheet_with(sheets, "Table 5.")
    row, column = data.find("Estimated Risk Adjustment")
    for at, cell in ((row, "Estimated Reinsurance Recoveries"), (row + 1, 5000.0)):
        data.rows[at][column + 1 : column + 2] = [cell]
    add_row(rates, "Change in Morbidity", "Change in Morbidity - All Other", 1.03)
    row, column = rates.find("Change in Morbidity")
    rates.rows[row][column : column + 2] = (
        "Change in Morbidity - Impact of Reinsurance Program",
        1.01,
    )
    for row, column, cell in list(rates.cells()):
        if isinstance(cell, str) and "Paid to" not in cell:
            rates.rows[row][column] = cell.replace("Projected Paid", "Projected Incurred")
    add_row(
        rates, "Projected Incurred Exchange", "Projected Incurred Reinsurance Recoveries PMPM", 9.0
    )
    add_row(rates, "D6.", "D7. Normalized Reinsurance Recoveries on an allowed basis", -4.0)
    add_row(rates, "Exchange User Fee", "Reinsurance Recoveries", -6.0)
    reading = read(as_xlsx(sheets))
    assert reading.not_understood == []
    for key, value in {
        T2.reinsurance.key("experience"): 5000,
        T5.reinsurance_morbidity.key("experience"): 1.01,
        T5.morbidity.key("experience"): 1.03,
        T5.reinsurance.key(): 9,
        T8.reinsurance.key("current"): -4,
        T9.reinsurance.key("prior"): -6,
    }.items():
        assert reading.value(key) == value


def test_every_table_that_the_2024_exhibits_hold():
    bundle = Bundle(readings_of("khpe-2024"))
    exhibits = bundle.document("pa-exhibits")
    assert exhibits.tables_found == [
        *("Table 0", "Table 6", "Table 15"),
        *("Reinsurance table, experience period", "Reinsurance table, projection period"),
    ]
    assert bundle.figures.number(Continuance.claims.key("experience", "total")) == 946_985_638
    assert bundle.figures.number(T15.claims_share.key()) == 0.85
    # No number was passed over, but for the two bounds of 48 claim ranges in each table.
    sheets = sheets_of("khpe-2024/pa-exhibits.xlsx")
    numbers = sum(isinstance(cell, float) for sheet in sheets for *_, cell in sheet.cells())
    read_ = [f for f in exhibits.figures.values() if isinstance(f.value, float) and not f.blank]
    assert len(read_) == numbers - 2 * 48 * 2


def test_small_group_has_a_table_11_for_each_quarter():
    sheets = sheets_of("khpc-2020/pa-exhibits.xlsx")
    first = sheet_with(sheets, "Table 11")
    row, column = sheets[0].find("Individual")
    sheets[0].rows[row][column] = "Small Group"
    first.name = "IV Small Group Quarter 1"
    first.rows = [
        [c.replace("Individual", "Small Group") if isinstance(c, str) else c for c in r]
        for r in first.rows
    ]
    dearer = [[c + 10 if isinstance(c, float) and c > 100 else c for c in r] for r in first.rows]
    reading = read(as_xlsx([*sheets, Sheet("IV Quarter 2", dearer)]))
    assert reading.value(T11.rate.key(PLAN, "6", "Q1")) == 298.37
    assert reading.value(T11.rate.key(PLAN, "6", "Q2")) == pytest.approx(308.37)
    assert reading.value(T5A.factor.key("Q2")) == 1.019


def test_small_group_quarters_side_by_side():
    sheets = sheets_of("khpc-2020/pa-exhibits.xlsx")
    bands = ["Quarter 1 2019", "Quarter 1 2020", "Change in Quarter 1", "Quarter 4 2020"]
    sheet_with(sheets, "Table 11").rows = [
        ["Table 11. Plan Premium Development for 21-Year-Old Non-Tobacco User"],
        ["", *(text for band in bands for text in (f"{band}, 21-year-old Premium PMPM", ""))],
        ["HIOS Plan ID (Standard Component)", *[6.0, 7.0] * 4],
        [PLAN, 300.0, 301.0, 330.0, 331.0, 0.1, 0.0997, 350.0, 351.0],
    ]
    figures = read(as_xlsx(sheets)).figures
    assert {key: f.value for key, f in figures.items() if key.members[:2] == (PLAN, "7")} == {
        T11.prior_rate.key(PLAN, "7", "Q1"): 301,
        T11.rate.key(PLAN, "7", "Q1"): 331,
        T11.change.key(PLAN, "7", "Q1"): 0.0997,
        T11.rate.key(PLAN, "7", "Q4"): 351,
    }


def test_an_early_urrts_loads_are_found_out_of_their_usual_column():
    sheets = sheets_of("upmc-2019-initial/urrt.xlsx")
    row, _ = sheets[0].find("Administrative Expense Load")
    cells = sheets[0].rows[row]
    at = cells.index(0.1444)
    cells[at - 1 : at + 1] = 0.1444, ""
    assert read(as_xlsx(sheets)).value(Premium.admin.key()) == 0.1444


def test_plans_and_benefits():
    figures, _ = values_of(read(as_xlsx(plans_and_benefits())))
    assert figures["benefits.heading.market"] == "small_group"
    assert figures["benefits.plan.service_area[99901PA0010002]"] == "PAS002"
    variants = {key.rpartition(".")[2]: v for key, v in figures.items() if ".variant." in key}
    assert variants == {
        "av[99901PA0010001,01]": 0.7012,
        "out_of_pocket[99901PA0010001,01]": 9100,
        "family_out_of_pocket[99901PA0010001,01]": 18200,
        "medical_deductible[99901PA0010001,01]": 4000,
        "av[99901PA0010002,00]": 0.805,
        "medical_deductible[99901PA0010002,00]": 0,
    }


def test_service_areas():
    figures, _ = values_of(read(as_xls(service_areas())))
    assert (figures["service.state"], figures["service.statewide[PAS001]"]) == ("PA", "Yes")
    assert {key: value for key, value in figures.items() if "partial" in key} == {
        "service.partial[PAS002,Adams]": "No",
        "service.partial[PAS002,York]": "Yes",
    }


def test_a_service_area_without_its_counties():
    (sheet,) = service_areas()
    sheet.rows[6][3] = ""
    assert [source.cell for source, _ in read(as_xls([sheet])).not_understood] == ["A7"]
    sheet.rows[3][3] = ""
    assert "no column headed “County Name” in row 4" in read(as_xls([sheet])).error
