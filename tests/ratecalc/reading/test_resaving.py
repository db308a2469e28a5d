"""A sample saved again, as people do, gives the same figures and the same findings."""

import random
from datetime import date

import pytest

from ratecalc.analysis import analyse
from ratecalc.core.cells import position
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload, unpack
from ratecalc.templates import field_of
from tests.support.engine.filings import analysis_of, readings_of, uploads_of
from tests.support.files.federal_files import plans_and_benefits, service_areas
from tests.support.files.resaving import (
    FUZZ_LENGTH,
    as_csv,
    as_xls,
    as_xlsb,
    as_xlsx,
    as_zip,
    read,
    sheets_of,
    values_of,
)

WORKBOOKS = [
    *(f"khpc-2020/{name}" for name in ("urrt.xlsx", "pa-exhibits.xlsx", "pa-rate-tables.xlsx")),
    *(f"upmc-2019-initial/{name}" for name in ("urrt.xlsx", "pa-exhibits.xlsx", "rates.xls")),
    *(f"khpe-2024/{name}" for name in ("urrt.xlsx", "pa-exhibits.xlsx")),
]
MADE_UP = {"plans and benefits": plans_and_benefits, "service areas": service_areas}


def insert_rows(sheets, chance):
    for sheet in sheets:
        for _ in range(4):
            sheet.rows.insert(chance.randrange(len(sheet.rows)), [])


def insert_columns(sheets, chance):
    for sheet in sheets:
        for _ in range(2):
            at = chance.randrange(max(map(len, sheet.rows)))
            sheet.rows = [[*row[:at], "", *row[at:]] for row in sheet.rows]


def add_titles(sheets, chance):
    for sheet in sheets:
        sheet.rows[:0] = [["Confidential draft"], *[[]] * chance.randrange(4)]


def shuffle_sheets(sheets, chance):
    chance.shuffle(sheets)
    for number, sheet in enumerate(sheets):
        sheet.name, sheet.hidden = f"Sheet{number}", number > 0 and chance.random() < 0.5


def respace(sheets, chance):
    gap = chance.choice(["  ", "\xa0", " \n"])
    each_cell(sheets, str, lambda text: f" {text.replace(' ', gap)} ")


def recase(sheets, chance):
    each_cell(sheets, str, chance.choice([str.upper, str.lower]))


def numbers_as_text(sheets, chance):
    negative = chance.choice(["({})", "-{}", "−{}"]).format

    def typed(number):
        # A year, a month or an id has no comma.
        digits = format(abs(number), ".15g" if abs(number) < 1e6 else ",.15g")
        return negative(digits) if number < 0 else digits

    each_cell(sheets, float, typed)


def dates_as_text(sheets, chance):
    pattern = chance.choice(["%m/%d/%Y", "%Y-%m-%d", "%B %d, %Y", "%d-%b-%y"])
    each_cell(sheets, date, lambda day: day.strftime(pattern))


def each_cell(sheets, kind, change):
    for sheet in sheets:
        sheet.rows = [
            [change(c) if isinstance(c, kind) and c != "" else c for c in row] for row in sheet.rows
        ]


def with_signs(sheets, original):
    """Percentages and dollars as text, as a report prints them."""
    by_name = {sheet.name: sheet for sheet in sheets}
    for key, figure in original.figures.items():
        row, column = position(figure.source.cell)
        if figure.blank or not isinstance(figure.value, float):
            continue
        cells, style = by_name[figure.source.sheet].rows[row], field_of(key).unit.style
        if style == "percent":
            cells[column] = f"{figure.value * 100:.13g}%"
        # A family's cell holds two amounts, and one would not say the same.
        elif style == "money" and "|" not in str(cells[column]):
            amount = f"{abs(figure.value):,.15g}"
            cells[column] = f"$ ({amount})" if figure.value < 0 else f"${amount}"


def merge_labels(sheets):
    """Each label over the empty cell to its right."""
    for sheet in sheets:
        for r, c, cell in sheet.cells():
            row = sheet.rows[r]
            if isinstance(cell, str) and row[c + 1 : c + 2] == [""] and not any(row[:c]):
                sheet.merged.append((r, c, r, c + 1))


WAYS = [
    *(insert_rows, insert_columns, add_titles, shuffle_sheets),
    *(respace, recase, numbers_as_text, dates_as_text),
]


def resaved(sheets, seed, ways=None):
    chance = random.Random(seed)
    original = read(as_xlsx(sheets))
    if chance.random() < 0.5:
        with_signs(sheets, original)
    for way in ways or chance.sample(WAYS, 4):
        way(sheets, chance)
    if chance.random() < 0.5:
        merge_labels(sheets)
    return original, chance.choice([as_xlsx, as_xls, as_xlsb])(sheets)


def plain(reading):
    """Text keeps the case that it was typed in."""
    figures, rates = values_of(reading)
    return {
        key.lower(): value.lower() if isinstance(value, str) else value
        for key, value in figures.items()
    }, rates


@pytest.mark.parametrize("name", [*WORKBOOKS, *MADE_UP])
@pytest.mark.parametrize("seed", range(2 * FUZZ_LENGTH))
def test_the_same_figures_however_it_is_saved(name, seed):
    original, data = resaved(
        MADE_UP[name]() if name in MADE_UP else sheets_of(name), f"{name} {seed}"
    )
    reading = read(data, "misnamed.csv")
    assert (reading.kind, reading.version) == (original.kind, original.version)
    assert plain(reading) == plain(original)
    assert (reading.tables_missing, reading.not_understood) == (original.tables_missing, [])


def outcome(analysis):
    def plainly(value):
        return pytest.approx(value) if isinstance(value, float) else str(value).lower()

    findings = sorted(analysis.findings, key=lambda each: (each.rule, each.subject.lower()))
    return [(f.rule, f.subject.lower(), plainly(f.filed), plainly(f.expected)) for f in findings]


@pytest.mark.parametrize("sample", ["khpc-2020", "upmc-2019-initial", "khpe-2024"])
def test_the_same_findings_from_a_zip_of_files_saved_in_every_way(sample):
    files = {"Filing/~$urrt.xlsx": b"lock", "__MACOSX/Filing/._urrt.xlsx": b"fork"}
    for seed, (upload, reading) in enumerate(
        zip(uploads_of(sample), readings_of(sample), strict=True)
    ):
        data = upload.data
        if reading.kind in ("urrt", "pa-exhibits", "rates", "pa-rate-tables"):
            _, data = resaved(sheets_of(f"{sample}/{upload.name}"), seed, WAYS)
        files[f"Filing/{seed}/document.dat"] = data
    readings = map(read_document, unpack([Upload("filing.zip", as_zip(files))]))
    assert outcome(analyse(readings)) == outcome(analysis_of(sample))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_rates_as_delimited_text(encoding, delimiter):
    sheets = sheets_of("khpc-2020/rates.xls")
    rows = [["Tarifs – édition finale", *[""] * 5], *sheets[0].rows]
    if delimiter == ";":
        rows[14:] = [[str(cell).replace(".", ",") for cell in row] for row in rows[14:]]
    reading = read(as_csv(rows, delimiter, encoding), "rates.xls")
    assert values_of(reading) == values_of(read(as_xls(sheets)))
