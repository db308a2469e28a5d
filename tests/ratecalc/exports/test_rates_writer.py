"""Rates written in the federal layout come back through our reader unchanged."""

import io
from datetime import date

import openpyxl
import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.exports.rates_writer import TooManyRates, write_rates
from ratecalc.rating.rates import RateSet
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.vocabulary import AGE_BANDS
from tests.support.engine.filings import analysis_of

YEAR = (date(2024, 1, 1), date(2024, 12, 31))
SPRING = (date(2024, 4, 1), date(2024, 6, 30))


def rate_set(plan, period=YEAR, tobacco=True):
    cents = [30005 + 101 * step for step in range(len(AGE_BANDS))]
    loaded = [amount + 1995 for amount in cents] if tobacco else None
    return RateSet(plan, 7, *period, list(AGE_BANDS), cents, loaded)


def read_back(sets, **options):
    reading = read_document(Upload("rates.xlsx", write_rates(sets, **options)))
    assert not reading.error
    return Bundle([reading])


def first_sheet(sets):
    return openpyxl.load_workbook(io.BytesIO(write_rates(sets))).worksheets[0]


@pytest.mark.parametrize("shared_strings", [False, True])
def test_a_filed_table_comes_back_unchanged(shared_strings):
    filed = analysis_of("khpc-2020").bundle.rates.sets
    bundle = read_back(filed, shared_strings=shared_strings)
    assert bundle.rates.sets == filed
    assert bundle.identity.issuer_id == "53789"


def test_several_issuers_and_periods_come_back_unchanged():
    sets = [
        rate_set("00011PA0010001", tobacco=False),
        rate_set("00012PA0010001"),
        rate_set("00013PA0020001", SPRING),
    ]
    assert read_back(sets[::-1]).rates.sets == sets
    assert first_sheet(sets)["B6"].value is None


def test_cells_stand_where_the_template_has_them():
    sheet = first_sheet([rate_set("00011PA0010001")])
    assert [sheet[cell].value for cell in ("B6", "B8", "B9", "A12")] == [
        *("00011", "1/1/2024", "12/31/2024", "Plan ID*")
    ]
    assert [cell.value for cell in sheet[14]] == [
        *("00011PA0010001", "Rating Area 7", "Tobacco User/Non-Tobacco User"),
        *("0-14", "300.05", "320.00"),
    ]


@pytest.mark.parametrize("plan", ["=1+1", "{=1+1}", "https://example.org", "<r><t>x</t></r>"])
def test_text_stays_text(plan):
    cell = first_sheet([rate_set(plan)])["A14"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (plan, "s", None)


def test_no_rates_give_the_empty_template():
    sheet = first_sheet([])
    assert (sheet["A12"].value, sheet.max_row) == ("Plan ID*", 13)


def test_the_same_rates_give_the_same_bytes():
    sets = [rate_set("00011PA0010001"), rate_set("00011PA0010002")]
    assert write_rates(sets) == write_rates(sets[::-1])


def test_more_rates_than_can_be_read_back_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "RATES", 50)
    with pytest.raises(TooManyRates, match="51 rates; one workbook holds at most 50"):
        write_rates([rate_set("00011PA0010001")])
