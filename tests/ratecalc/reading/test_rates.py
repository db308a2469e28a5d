from datetime import date

import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.rates.puf import plan_markets, split_puf
from ratecalc.templates.pa_rate_tables import PaRatePlans, PaRates, PlanDesign
from tests.support.engine.filings import readings_of
from tests.support.files.federal_files import PUF_HEADER, puf_rows, rates_xml, sample_rates
from tests.support.files.resaving import Sheet, as_csv, as_xlsx, rates_of, read, sheets_of

BRONZE, CATASTROPHIC = "53789PA0100008", "53789PA0100004"


@pytest.fixture
def filed():
    return rates_of(Bundle(readings_of("khpc-2020")).document("rates"))


@pytest.fixture
def template():
    return sheets_of("khpc-2020/rates.xls")[0]


@pytest.fixture
def wide():
    return sheets_of("khpc-2020/pa-rate-tables.xlsx")[0]


@pytest.mark.parametrize(
    "save",
    [
        lambda rates: as_csv([PUF_HEADER, *puf_rows(rates)]),
        lambda rates: rates_xml(rates).encode(),
        lambda rates: rates_xml(rates, wrapped=True).encode("utf-16"),
    ],
)
def test_the_puf_and_the_xml_hold_the_same_rates(save, filed):
    reading = read(save(sample_rates()))
    assert rates_of(reading) == filed
    assert Bundle([reading]).identity.issuer_id == "53789"


@pytest.mark.parametrize("column", range(6))
def test_a_reworded_header_is_known_by_its_column(template, filed, column):
    template.rows[11][column] = "Other words"
    reading = read(as_xlsx([template]))
    assert rates_of(reading) == filed
    assert "“Other words” was inferred to mean" in reading.notes[0]


@pytest.mark.parametrize("row", [7, 8])
def test_a_reworded_date_is_known_by_its_period(template, filed, row):
    template.rows[row][0] = "Other words"
    reading = read(as_xlsx([template]))
    assert rates_of(reading) == filed
    assert f"B{row + 1} was inferred" in reading.notes[0]


@pytest.mark.parametrize(("sheet", "row", "column"), [(0, 17, 0), (0, 9, 0), (1, 4, 7)])
def test_a_pa_table_with_a_reworded_header_is_in_doubt(sheet, row, column):
    sheets = sheets_of("khpc-2020/pa-rate-tables.xlsx")
    sheets[sheet].rows[row][column] = "Other words"
    (doubt,) = read(as_xlsx(sheets)).doubts
    assert "has a table that was not understood" in doubt.reason


def test_a_column_that_cannot_be_tobacco_rates_is_not_taken_for_them(template):
    template.rows[11][5], template.rows[20][5] = "Last year", "1.00"
    assert "no column headed “Individual Tobacco Rate”" in read(as_xlsx([template])).error


def test_a_plan_merged_down_its_rows(template, filed):
    for row in template.rows[14:64]:
        row[0] = ""
    template.merged.append((13, 0, 63, 0))
    assert rates_of(read(as_xlsx([template]))) == filed


def test_a_rate_left_off_the_end_of_a_row_is_reported(template):
    template.rows[20] = template.rows[20][:4]
    reading = read(as_csv(template.rows))
    assert [f.source.cell for f in reading.figures.values() if f.problem] == ["E21", "F21"]


def test_a_footnote_is_not_understood_but_harms_nothing(template, filed):
    template.rows.append(["Rates are subject to approval."])
    reading = read(as_xlsx([template]))
    assert rates_of(reading) == filed
    assert [source.cell for source, _ in reading.not_understood] == ["A320"]


@pytest.mark.parametrize(
    ("row", "column", "typed", "message"),
    [
        (9, 1, "Family-Tier Rates", "family-tier rates, which Pennsylvania does not use"),
        (7, 1, "31/01/2020", "Rate Effective Date (B8) holds “31/01/2020”"),
        (8, 1, "12/31/2019", "expire before they take effect"),
        (20, 3, "adult", "D21 holds “adult” where an age belongs"),
        (20, 1, "", "B21 is empty where a rating area belongs"),
        (11, 3, "", "no column headed “Age”"),
        (11, 4, "", "no column headed “Individual Rate”"),
        (11, 5, "", "no column headed “Individual Tobacco Rate”"),
    ],
)
def test_refusals_name_their_cause(template, row, column, typed, message):
    template.rows[row][column] = typed
    assert message in read(as_xlsx([template])).error


def test_too_many_rates(template, monkeypatch):
    monkeypatch.setattr(limits, "RATES", 305)
    assert "limit of 305 rates" in read(as_xlsx([template])).error


def test_the_wide_tables_hold_the_same_rates(filed):
    bundle = Bundle(readings_of("khpc-2020"))
    assert rates_of(bundle.document("pa-rate-tables")) == filed
    assert bundle.pa_rates.source(next(bundle.pa_rates.frame.itertuples())).cell == "B19"
    assert bundle.figures.text(PaRatePlans.metal.key(CATASTROPHIC, "6")) == "Bronze"
    assert bundle.figures.text(PlanDesign.metal.key(CATASTROPHIC)) == "Catastrophic"
    assert bundle.figures.text(PlanDesign.areas.key(BRONZE, "1")) == "6,7,9"
    assert bundle.figures.text(PlanDesign.counties.key(BRONZE, "1")) == "All"


def test_wide_tables_one_below_the_other(wide, filed):
    upper = [row[:7] for row in wide.rows]
    lower = [row[:1] + row[7:] for row in wide.rows[4:]]
    reading = read(as_xlsx([Sheet("Rates", upper + lower)]))
    assert rates_of(reading) == filed
    assert (reading.not_understood, reading.tables_missing) == ([], ["Plan Design Summary"])


def test_a_wide_table_for_each_quarter(wide):
    later = Sheet("Q2", [row.copy() for row in wide.rows])
    wide.rows[3][4], later.rows[3][1] = "March 31, 2020", "April 1, 2020"
    bundle = Bundle([read(as_xlsx([later, wide]))])
    assert bundle.pa_rates.frame["quarter"].value_counts().to_dict() == {"Q1": 306, "Q2": 306}
    assert bundle.figures.date(PaRates.effective_date.key()) == date(2020, 1, 1)
    assert bundle.figures.date(PaRates.expiration_date.key()) == date(2020, 12, 31)


def test_a_wide_column_for_several_areas_with_no_tobacco_rate(wide):
    wide.rows[5:] = [row[:3] for row in wide.rows[5:]]
    wide.rows[5][1], wide.rows[9][1] = "N/A", "Rating Areas 1-2, 5"
    for row in wide.rows[18:]:
        row[2] = "N/A"
    sets = Bundle([read(as_xlsx([wide]))]).pa_rates.sets
    assert [(s.plan, s.area, s.non_tobacco[0], s.tobacco) for s in sets] == [
        (CATASTROPHIC, area, 15651, None) for area in (1, 2, 5)
    ]


def test_wide_rates_without_a_plan_are_refused(wide):
    wide.rows[5][3] = wide.rows[6][3] = ""
    assert "D6 is empty where a plan id belongs" in read(as_xlsx([wide])).error


@pytest.mark.parametrize(("first", "cell"), [(1, "B18"), (3, "D18")])
def test_a_tobacco_column_is_never_paired_with_another_plans(wide, first, cell):
    for row in wide.rows[17:]:
        row[first], row[first + 1] = row[first + 1], row[first]
    assert f"tobacco column at {cell} has no non-tobacco" in read(as_xlsx([wide])).error


def of_plan(plan):
    return [[plan, *rate[1:]] for rate in sample_rates()[:51]]


@pytest.fixture
def puf():
    rows = [
        *puf_rows(of_plan("99901PA0010001")),
        *puf_rows(of_plan("99901PA0010001"), "2021-01-01", "2021-12-31"),
        *puf_rows(of_plan("99901PA0020001"), end="2020-06-30"),
        *puf_rows(of_plan("99902PA0010001")),
        *puf_rows(of_plan("99901PA0020001"), start="2020-07-01"),
        *puf_rows(of_plan("99903OH0010001")),
        *puf_rows([["99904PA0010001", "Rating Area 1", "", "Family Option", "20.00", ""]]),
    ]
    return Upload("Rate_PUF.csv", as_csv([PUF_HEADER, *rows]))


def test_a_many_issuer_puf_is_no_single_filing(puf):
    assert "several issuers (99901, 99902, 99903 and 99904)" in read_document(puf).error


def test_a_puf_splits_by_issuer_year_and_market(puf):
    split = split_puf(puf, state="PA")
    assert [(*part[:5], len(read_document(part.upload).rates.plan)) for part in split.parts] == [
        ("99901", "PA", 2020, "individual", True, 51),
        ("99901", "PA", 2021, "individual", True, 51),
        ("99901", "PA", 2020, "small_group", True, 102),
        ("99902", "PA", 2020, "individual", True, 51),
    ]
    assert split.left_out == {"99904PA0010001": "It has family-tier rates."}


def test_plan_attributes_settle_the_market(puf):
    markets = plan_markets(
        [
            "StandardComponentId,MarketCoverage,DentalOnlyPlan\n",
            "99902PA0010001,SHOP (Small Group),No\n",
            "99903OH0010001,Individual,Yes\n",
        ]
    )
    split = split_puf(puf.data.decode().splitlines(keepends=True), markets=markets)
    assert split.parts[-1][:5] == ("99902", "PA", 2020, "small_group", False)
    assert split.left_out["99903OH0010001"] == "It is a dental plan."


def test_another_file_is_not_split():
    with pytest.raises(UnreadableFile, match="not a CSV file with the columns"):
        split_puf(Upload("notes.csv", b"a,b,c\n1,2,3\n"))
