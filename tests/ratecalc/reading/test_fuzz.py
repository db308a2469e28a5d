"""Our own parsers take anything. RATEDESK_FUZZ multiplies the length of the run."""

import math
import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratecalc.core.cells import CellError, Uncalculated, as_text
from ratecalc.core.labels import Label
from ratecalc.core.units import UNITS
from ratecalc.reading.intake.values import parse_date, parse_month, parse_number
from ratecalc.reading.prose.typed import TYPABLE, BadEntries, parse_entries
from ratecalc.reading.result import interpret
from ratecalc.templates import vocabulary
from tests.support.engine.filings import readings_of
from tests.support.files.federal_files import (
    plans_and_benefits,
    rates_xml,
    sample_rates,
    service_areas,
)
from tests.support.files.resaving import FUZZ_LENGTH, as_csv, as_xlsb, read, sheets_of

TOKENS = [
    *"01.,-−()$%/:'\";|²٣İ\t\n\f\0\xa0 ",
    *("7.88", "99999", "1e999", "2020", "Jan", "1/1/", " to ", "#REF!", "N/A", "Total", "0-14"),
    *("Dear ", "Re:", "9" * 400),
]
texts = st.text(max_size=12) | st.lists(st.sampled_from(TOKENS), max_size=7).map("".join)
cells = st.one_of(
    *(texts, st.floats(), st.integers(-(2**63), 2**63), st.booleans()),
    *(st.dates(), st.datetimes(), st.times(), st.timedeltas()),
    st.sampled_from([CellError("#N/A"), Uncalculated()]),
)


@settings(max_examples=300 * FUZZ_LENGTH)
@given(cells)
def test_cell_and_label_parsers(cell):
    number, month = parse_number(cell), parse_month(cell)
    assert number is None or math.isfinite(number)
    assert month is None or month.day == 1
    assert parse_date(cell) is None or month is not None
    assert Label("...").matches(cell) is isinstance(cell, str)
    for unit in UNITS.values():
        if isinstance(value := interpret(cell, unit), float):
            assert unit.precision(value) >= 0
    for parse in (vocabulary.plan_id, vocabulary.variant, vocabulary.rating_area):
        parse(cell)
    for parse in (vocabulary.market, vocabulary.metal, vocabulary.rating_areas):
        parse(as_text(cell))
    if band := vocabulary.age_band(cell):
        assert 0 <= vocabulary.youngest(band) < 100


@settings(max_examples=100 * FUZZ_LENGTH)
@given(st.sampled_from(list(TYPABLE)), texts)
def test_typed_entries(name, text):
    with suppress(BadEntries):
        assert all(each.value is not None for each in parse_entries({name: text}).values())


def garbled(text, chance):
    for _ in range(chance.randrange(1, 12)):
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(TOKENS) + text[at + chance.choice([0, 0, 1, 3, 20]) :]
    return text


@pytest.mark.parametrize("sample", ["khpc-2020", "khpe-2024", "upmc-2019-revised"])
def test_garbled_letters(sample):
    (letter,) = [each for each in readings_of(sample) if each.kind == "cover-letter"]
    for seed in range(60 * FUZZ_LENGTH):
        reading = read(garbled(letter.pages[0], random.Random(seed)).encode(), kind="cover-letter")
        assert all(f.value is not None and f.source.page for f in reading.figures.values()), seed


def test_garbled_csv_and_xml():
    table = as_csv(sheets_of("khpc-2020/rates.xls")[0].rows[:20], ";").decode()
    for text in (table, rates_xml(sample_rates()[:3])):
        for seed in range(60 * FUZZ_LENGTH):
            reading = read(garbled(text, random.Random(seed)).encode())
            assert reading.error or reading.notes or reading.rates, seed


@pytest.mark.parametrize(
    "name",
    [
        *("khpc-2020/urrt.xlsx", "khpc-2020/pa-rate-tables.xlsx", "upmc-2019-initial/urrt.xlsx"),
        *("upmc-2019-initial/pa-exhibits.xlsx", "khpe-2024/pa-exhibits.xlsx"),
        *("upmc-2019-initial/supporting-exhibits.xlsx", plans_and_benefits, service_areas),
    ],
)
def test_workbooks_with_cells_and_rows_spoiled(name):
    for seed in range(4 * FUZZ_LENGTH):
        chance = random.Random(seed)
        sheets = name() if callable(name) else sheets_of(name)
        for sheet in sheets:
            filled = list(sheet.cells())
            for row, column, _ in chance.sample(filled, len(filled) // chance.choice([4, 30])):
                spoiled = ["", chance.choice(TOKENS), chance.choice(filled)[2]]
                sheet.rows[row][column] = chance.choice(spoiled)
            del sheet.rows[chance.randrange(len(sheet.rows))]
        reading = read(as_xlsb(sheets))
        assert reading.error or reading.notes or reading.tables_found, seed
