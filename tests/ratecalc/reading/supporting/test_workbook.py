import io
import subprocess
import sys
from datetime import date

import openpyxl
import pytest

from ratecalc.core.figures import Figures, Source
from ratecalc.exports.supporting_template import FILE_NAME, Entries, outline_of, template
from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.supporting import reader
from ratecalc.reading.supporting.layout import MOST_ROWS, Outline
from ratecalc.reading.supporting.sheets import SHEETS
from ratecalc.templates.storage import dump_figures, load_figures
from ratecalc.templates.supporting import (
    About,
    AreaClaims,
    Copays,
    Members,
    Retention,
    Tiers,
    Triangle,
    Units,
)
from scripts.supporting_samples import FILLED, build
from tests.support.engine.filings import analysis_of, uploads_of
from tests.support.engine.supporting import read_workbook
from tests.support.files.folders import ROOT, SAMPLES

PLAN = "33871PA0040005"
INPATIENT = ("Inpatient Hospital", 2016, 211_225_400, 15_964, 3_135_102)


def filled(table, *rows, **settings):
    named = {getattr(table, name): value for name, value in settings.items()}
    return template(Outline(), {table: Entries(rows, named)})


def changed(data, change):
    book = openpyxl.load_workbook(io.BytesIO(data))
    change(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def values(data):
    return {key: figure.value for key, figure in read_workbook(data).figures.items()}


def problems(data):
    figures = read_workbook(data).figures.values()
    return [f"{f.source.cell} {f.problem.explanation}" for f in figures if f.problem]


def test_the_template_comes_with_the_filings_plans_and_areas():
    data = template(outline_of(analysis_of("khpc-2020").bundle.development))
    book = openpyxl.load_workbook(io.BytesIO(data))

    def stubs(sheet):
        cells = [cell.value for cell in book[sheet]["A"] if cell.fill.fgColor.rgb == "FFFFFBE6"]
        return [value for value in cells if value]

    assert stubs("Risk adjustment factors") == ["53789PA0100004", "53789PA0100008"]
    assert stubs("Area experience") == ["6", "7", "9"]
    months = [day.date() for day in stubs("Paid claims triangle")]
    assert (months[0], months[-1]) == (date(2016, 1, 1), date(2018, 12, 1))
    assert values(data) == {
        About.issuer_id.key(): "53789",
        About.market.key(): "individual",
        About.effective_date.key(): date(2020, 1, 1),
    }
    assert read_workbook(data).notes == ["None of its exhibits is filled in."]


@pytest.mark.parametrize("sheet", SHEETS[1:], ids=lambda sheet: sheet.name)
def test_every_field_has_a_place_on_its_sheet(sheet):
    placed = {*sheet.settings, *sheet.columns, sheet.by_lag, sheet.label} - {None}
    assert placed == set(sheet.table.all)
    assert {len(field.dimensions) for field in sheet.columns} == {len(sheet.stubs)}


@pytest.mark.parametrize("sample", FILLED)
def test_the_samples_are_what_the_script_builds(sample):
    kept = read_workbook((SAMPLES / sample / FILE_NAME).read_bytes())
    assert kept.figures == read_workbook(build(sample)).figures
    assert "Not the issuer's own file" in kept.value(About.origin.key())
    assert not kept.not_understood
    assert not [figure for figure in kept.figures.values() if figure.problem]
    figures = Figures(kept.figures.values())
    assert list(load_figures(dump_figures(figures))) == list(figures)


def test_no_other_document_is_taken_for_it():
    uploads = uploads_of("khpc-2020")
    assert [u.name for u in uploads if reader.recognizes(open_content(*u))] == [FILE_NAME]


def test_a_figure_is_cited_by_its_cell():
    figure = read_workbook(filled(Units, INPATIENT)).figures[Units.units.key("inpatient", "2016")]
    assert (figure.value, figure.source) == (15_964, Source(FILE_NAME, "Units and costs", "D7"))


def test_a_triangle_is_read_by_month_and_lag():
    data = filled(Triangle, ("Jan-18", 10, 100, "(5)"), average="volume-weighted", threshold="70%")
    assert values(data) == {
        Triangle.average.key(): "Volume",
        Triangle.threshold.key(): 0.7,
        Triangle.members.key("2018-01"): 10,
        Triangle.paid.key("2018-01", "0"): 100,
        Triangle.paid.key("2018-01", "1"): -5,
    }


def test_a_rearranged_workbook_reads_the_same():
    def rearrange(book):
        page = book["Units and costs"]
        page.title = "Trend"
        for merged in list(page.merged_cells.ranges):
            page.unmerge_cells(str(merged))
        page.move_range("C6:C7", cols=5)
        page["G6"], page["G7"], page["H7"] = "Unit cost", 13_231.36, " $211,225,400 "
        page["A8"], page["D8"] = "Total", 15_964
        page.insert_rows(1, 3)
        page.insert_cols(1)
        del book["About"]

    data = filled(Units, INPATIENT)
    assert values(changed(data, rearrange)) == values(data)


def test_empty_labels_continue_the_row_above():
    read = values(filled(Copays, (f"{PLAN}-04", "Drugs", "Low", 0.4), (None, None, "Other", 0.6)))
    assert read[Copays.share.key(f"{PLAN}-04", "Drugs", "Other")] == 0.6


def test_counties_and_whole_areas_are_told_apart():
    rows = [("Area 6", "lehigh county", 5), (None, "Total", 7), ("7", None, 9)]
    assert values(filled(AreaClaims, *rows)) == {
        AreaClaims.member_months.key("6", "Lehigh"): 5,
        AreaClaims.member_months.key("6", "total"): 7,
        AreaClaims.member_months.key("7", "total"): 9,
    }


@pytest.mark.parametrize(
    ("table", "rows", "settings", "said"),
    [
        (Units, [("Dental", 2016, 1)], {}, "A7 holds “Dental”, which is not a benefit category"),
        (Units, [INPATIENT, INPATIENT], {}, "B8 holds “2016”, which repeats row 7"),
        (Units, [INPATIENT, (None, None, 5)], {}, "A8 is empty, so the figures that it should"),
        (Retention, [("Total admin", 5)], {}, "A7 holds “Total admin”, which is not the name"),
        (Members, [("21", -4)], {}, "B11 holds “-4”, which cannot be negative"),
        (Members, [("21", "many")], {}, "B11 holds “many”, which is not a number"),
        (Tiers, [(PLAN, "1", 0.5, 83.9)], {}, "D7 holds 83.9, which could mean 83.9%"),
        (Triangle, [], {"average": "median"}, "B5 holds “median”, which is none of Volume"),
    ],
)
def test_what_cannot_be_read_is_named_by_cell(table, rows, settings, said):
    (problem,) = problems(filled(table, *rows, **settings))
    assert problem.startswith(said)


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("C10", "C10 holds “Mine”, which is not a heading of the template"),
        ("A5", "B5 holds “1.003”, which stands beside no label that is known"),
    ],
)
def test_a_renamed_label_is_not_taken_for_an_empty_one(cell, said):
    def rename(book):
        book["Members by age"][cell] = "Mine"

    data = changed(filled(Members, ("21", 10, 2), children=1.003), rename)
    assert problems(data) == [said]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda book: book.copy_worksheet(book["Units and costs"]), "Keep the one that counts"),
        (lambda book: book["Units and costs"].delete_rows(6), "no row headed “Category” and"),
    ],
)
def test_an_ambiguous_workbook_is_refused(change, said):
    assert said in read_workbook(changed(filled(Units, INPATIENT), change)).error


def test_too_many_rows_are_refused():
    rows = [(PLAN, f"Tier {number}", 0.1) for number in range(MOST_ROWS + 1)]
    assert "limit of 2,000 rows" in read_workbook(filled(Tiers, *rows)).error


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}"])
def test_a_filings_text_never_becomes_a_formula(text):
    book = openpyxl.load_workbook(io.BytesIO(template(Outline(issuer_id=text, plans=[text]))))
    assert not [cell for page in book for row in page for cell in row if cell.data_type == "f"]


def test_the_reader_needs_neither_pandas_nor_numpy():
    code = "import sys, ratecalc.reading.supporting.reader; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_figures_under_an_erased_heading_are_not_dropped():
    def erase(book):
        book["Members by age"]["C10"] = None

    (problem,) = problems(changed(filled(Members, ("21", 10, 2)), erase))
    assert problem.startswith("C10 is empty")
