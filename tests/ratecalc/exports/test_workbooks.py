import io
import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from ratecalc.comparison.whole import Comparison
from ratecalc.exports.comparison import comparison_workbook
from ratecalc.exports.development import development_workbook
from ratecalc.exports.workbook import FIRST_ROW, Book, Column
from ratecalc.templates import field_of, qualifier, table_name
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.sides import keeping, side_of, urrt_alone, with_plans

EDITS = {
    T5.risk_adjustment.key(): -50.0,
    Projection.morbidity.key(): 1.0345,
    Premium.profit.key(): 0.05,
}


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def value_cells(workbook):
    return {
        (sheet.title, label.value, which.value or ""): value
        for sheet in workbook
        for label, which, value in sheet.iter_rows(min_row=FIRST_ROW, max_col=3)
    }


def place(key):
    return table_name(key), field_of(key).label, qualifier(key)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_recalculates_to_our_figures_also_after_an_edit(tmp_path):
    khpc = side_of("khpc-2020")
    long_sums = keeping(with_plans(27), lambda key: key.field.startswith(("pa.t5.", "pa.t10.")))
    cases = {
        "filed": (khpc, {}),
        "edited": (khpc, EDITS),
        "early-urrt": (urrt_alone(side_of("upmc-2019-revised")), EDITS),
        "long-sums": (long_sums, EDITS),
    }
    expected = {}
    for name, (side, edits) in cases.items():
        graph = side.development
        edits = {key: value for key, value in edits.items() if graph.has(key)}
        # openpyxl keeps no cached results, so every value read back is LibreOffice's own.
        workbook = opened(development_workbook(graph))
        cells = value_cells(workbook)
        for key, value in edits.items():
            cells[place(key)].value = value
        workbook.save(tmp_path / f"{name}.xlsx")
        ours = graph.recomputer(edits)
        expected[name] = {place(key): ours(key) for key in graph.results if ours(key) is not None}
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    files = [f"{name}.xlsx" for name in cases]
    subprocess.run([*command, *files], cwd=tmp_path, check=True, capture_output=True, timeout=240)
    theirs = {}
    for name, values in expected.items():
        cells = value_cells(
            opened((tmp_path / "out" / f"{name}.xlsx").read_bytes(), data_only=True)
        )
        theirs[name] = {where: cells[where].value for where in values}
        assert theirs[name] == pytest.approx(values, rel=1e-9, abs=1e-9)
    mair = place(T5.market_adjusted.key())
    assert theirs["filed"][mair] == pytest.approx(595.30, abs=0.2)
    assert theirs["filed"][mair] - theirs["edited"][mair] == pytest.approx(61.62 / 0.704)


def test_users_text_stays_text():
    texts = ["=1+1", "{=1+1}", "+1", "@SUM(A1)", "https://example.com", "007", "<r>a & b</r>"]
    book = Book()
    for _ in range(2):
        rows = [(text, date(2020, 1, 1)) for text in texts]
        book.table("'A/B: " + "x" * 40, [Column("=A1"), Column("Date")], rows, title="=B1")
    first, second = opened(book.save())
    assert second.title.endswith(" (2)")
    cells = [cell for cell in first["A"] if cell.value]
    assert [cell.value.strip() for cell in cells] == ["=B1", "=A1", *texts]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_the_comparison_workbook():
    comparison = Comparison(side_of("upmc-2019-initial"), side_of("upmc-2019-revised"))
    workbook = opened(comparison_workbook(comparison, "Initial", "Revised"))

    def rows(sheet):
        found = workbook[sheet].iter_rows(min_row=FIRST_ROW, values_only=True)
        return {row[0]: row[1:] for row in found}

    *steps, end = (amount for amount, _ in rows("Drivers").values())
    assert sum(steps) == pytest.approx(end) == pytest.approx(0.1212, abs=5e-5)
    profit = rows("Changed inputs")["Table 6, Profit/Contingency"]
    assert profit[:4] == ("Profit", 0.03, 0.02, pytest.approx(-0.01))
    assert profit[5].endswith("C59")
    assert workbook["Rates"].max_row == FIRST_ROW + 3
