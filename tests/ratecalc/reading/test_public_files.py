import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.rating.service_areas import service_area
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.public_files import split_public_files
from tests.support.files import exchange_files
from tests.support.files.exchange_files import DENTAL, EAST, WEST
from tests.support.files.federal_files import rates_xml
from tests.support.files.resaving import as_csv, read

FEDERAL = "IssuerId ServiceAreaId ServiceAreaName CoverEntireState County PartialCounty ZipCodes"


def split(*tables):
    return split_public_files([StreamedTable(Upload("a.csv", as_csv(t))) for t in tables], "PA")


def of(rows, *issuers):
    return [rows[0], *(row for row in rows if row[2] in issuers)]


def served(rows):
    found = service_area(Bundle([read(as_csv(rows))]).figures, f"{EAST}PA0010001", {8})
    return {county.name: found.in_part.get(county) for county in found.counties}


def test_rates_alone_leave_out_the_dental_plan_and_say_why():
    found = split(exchange_files.rates())
    rates = {f.rates.issuer_id: read(f.rates.upload.data).rates for f in found.filings}
    assert {issuer: set(r.non_tobacco) for issuer, r in rates.items()} == {
        EAST: {40000},
        WEST: {50000},
    }
    assert str(rates[EAST].expiration[0]) == "2024-12-31"
    assert "taken to be a dental plan" in found.left_out[f"{DENTAL}PA0010001"]


def test_a_missing_date_column_is_named():
    rows = of(exchange_files.rates(), EAST)
    rows[0][6] = "UNTIL"
    assert "no column headed “Rate Expiration Date”" in read(as_csv(rows)).error
    with pytest.raises(UnreadableFile, match="no column headed “Rate Expiration Date”"):
        split(rows)


def test_service_areas_wait_for_their_rates():
    with pytest.raises(UnreadableFile, match="None of these files holds rates"):
        split(exchange_files.service_areas())


def test_issuers_service_areas_are_never_merged():
    error = read(as_csv(exchange_files.service_areas())).error
    assert f"several issuers ({EAST} and {WEST})" in error


def test_one_issuers_service_areas_keep_their_partial_counties():
    rows = of(exchange_files.service_areas(), EAST, DENTAL)
    assert served(rows) == {"Philadelphia": None, "Bucks": ["18901", "18902"]}
    assert read(as_csv(rows)).notes == ["Left out: 1 row of dental plans."]


@pytest.mark.parametrize("codes", [["18901,18902"], ["18901", "18902"], ["1890118902"]])
def test_the_federal_file_gives_counties_by_code(codes):
    rows = [[EAST, "PAS001", "East", "No", "42017", "Yes", each] for each in codes]
    assert served([FEDERAL.split(), *rows]) == {"Bucks": ["18901", "18902"]}


@pytest.mark.parametrize(
    ("row", "typed", "says"),
    [(0, "SOME ZIPS", "no column headed “Partial County”"), (2, "some", "where Yes or No belongs")],
)
def test_a_county_in_doubt_is_not_taken_as_whole(row, typed, says):
    rows = of(exchange_files.service_areas(), EAST)
    rows[row][11] = typed
    assert says in read(as_csv(rows)).error


def test_an_unknown_column_of_figures_is_listed():
    rows = [[*row, "12.50"] for row in of(exchange_files.rates(), EAST)]
    rows[0][-1] = "SURCHARGE"
    (doubt,) = read(as_csv(rows)).doubts
    assert "a column that was not understood, at “SURCHARGE”" in doubt.reason


def test_a_county_with_no_service_area_leaves_the_area_unknown():
    rows = of(exchange_files.service_areas(), EAST)
    rows[2][6] = ""
    figures = Bundle([read(as_csv(rows))]).figures
    assert service_area(figures, f"{EAST}PA0010001", {8}) is None


@pytest.mark.parametrize("age", ["", "<ageNumber><cellValue></cellValue></ageNumber>"])
def test_family_tier_xml_is_called_that(age):
    xml = rates_xml([[f"{EAST}PA0010001", "Rating Area 1"]]).replace(
        "</items>",
        f"{age}<primaryEnrollee><cellValue>400.00</cellValue></primaryEnrollee>"
        "<coupleEnrollee><cellValue>800.00</cellValue></coupleEnrollee></items>",
    )
    assert "family-tier rates" in read(xml.encode()).error
