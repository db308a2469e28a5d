import json
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.comparison.documents import compare_documents
from ratecalc.comparison.figures import compare_figures
from ratecalc.comparison.findings import compare_findings
from ratecalc.comparison.headline import Headline
from ratecalc.comparison.plans import compare_plans
from ratecalc.comparison.report import comparison_json
from ratecalc.comparison.side import ComparedFile, Side
from ratecalc.comparison.whole import Comparison
from ratecalc.core.figures import Figures
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.storage import dump_figures, load_figures
from tests.support.engine.filings import analysis_of, uploads_of, with_cells
from tests.support.engine.sides import (
    BRONZE,
    CATASTROPHIC,
    SAMPLE_NAMES,
    copy_of_plan,
    keeping,
    side_of,
    typed,
)


@pytest.mark.parametrize("sample", SAMPLE_NAMES)
def test_a_submission_against_its_stored_self_is_empty(sample):
    side = side_of(sample)
    stored = load_figures(json.loads(json.dumps(dump_figures(side.figures))))
    result = comparison_json(Comparison(side, replace(side, figures=stored)))
    assert result["nothing_changed"]
    assert result["changes"] == result["attribution"] == result["plans"] == []
    assert not any(result["rates"].values())
    assert result["findings"]["new"] == result["findings"]["fixed"] == []


@given(random=st.randoms(use_true_random=True))
def test_reordered_and_moved_rows_are_no_change(random):
    side = side_of("upmc-2019-revised")
    moved = [f._replace(source=f.source._replace(cell="Z99")) for f in side.figures]
    random.shuffle(moved)
    comparison = Comparison(side, replace(side, figures=Figures(moved)))
    assert comparison.nothing_changed
    assert not comparison.attribution.bars


@pytest.mark.parametrize("sample", SAMPLE_NAMES)
def test_every_stored_figure_takes_part(sample):
    def other(value):
        if isinstance(value, float):
            return value + max(abs(value) * 1e-9, 1e-9)
        return f"{value}x" if isinstance(value, str | None) else value + timedelta(days=1)

    side = side_of(sample)
    changed = typed(side, {figure.key: other(figure.value) for figure in side.figures})
    changes = compare_figures(side.development, changed.development)
    assert {c.key for c in changes.inputs + changes.results} == {f.key for f in side.figures}


def test_upmc_inputs_stand_apart_from_the_results_that_followed():
    changes = Comparison(side_of("upmc-2019-initial"), side_of("upmc-2019-revised")).figures
    assert {"trend", "other_adjustments", "risk_adjustment", "profit"} <= set(changes.drivers)
    (transfer,) = (c for c in changes.inputs if c.key == T5.risk_adjustment.key())
    assert transfer.shown == ("-$24.67", "-$29.97", "-$5.30")
    assert (transfer.old_source.cell, transfer.new_source.cell) == ("C31", "C31")
    assert T5.market_adjusted.key() in {change.key for change in changes.results}


def test_a_result_that_was_typed_over_did_not_merely_follow():
    side = side_of("khpc-2020")
    (change,) = Comparison(side, typed(side, {T5.paid.key(): 320.0})).figures.inputs
    assert change.typed_over


def test_a_figure_that_appears_is_a_change_unless_it_says_what_its_absence_did():
    side = side_of("khpc-2020")
    assert not Comparison(side, typed(side, {T5.reinsurance.key(): 0.0})).figures
    (change,) = Comparison(side, typed(side, {T5.reinsurance.key(): 9.0})).figures.inputs
    assert (change.old, change.new, change.old_source) == (None, 9, None)


def test_the_headline_agrees_with_the_cover_letter():
    headline = Headline.filed(side_of("khpc-2020"))
    changes = headline.average_change, headline.minimum_change, headline.maximum_change
    assert changes == pytest.approx((-0.080, -0.122, -0.071), abs=5e-4)
    assert headline.yearly_premium == pytest.approx(277.65 * 1.665 * 17_727)


def test_plans_added_dropped_mapped_and_renamed():
    old = keeping(side_of("khpc-2020"), lambda key: key.field.startswith("pa."))
    heir, extra = "53789PA0100009", "53789PA0100010"

    def events(values):
        return [(c.event, c.old_id, c.new_id) for c in compare_plans(old, typed(old, values))]

    assert events({T10.status.key(BRONZE): "DM", T10.mapped_to.key(BRONZE): heir}) == [
        ("mapped", BRONZE, heir)
    ]
    others = {T10.status.key(BRONZE): "DNM", T10.plan_name.key(CATASTROPHIC): "Safety Net"}
    assert events(copy_of_plan(old, BRONZE, extra) | others) == [
        ("added", "", extra),
        ("dropped", BRONZE, ""),
        ("renamed", CATASTROPHIC, CATASTROPHIC),
    ]


def test_documents_match_by_content_kind_and_name():
    old = [
        ComparedFile("urrt.xlsx", "urrt", "1"),
        ComparedFile("Trend study.xlsx", "supporting", "2"),
        ComparedFile("Exhibit 1.xlsx", "supporting", "3"),
        ComparedFile("map.png", "supporting", "4"),
        ComparedFile("letter.pdf", "cover-letter", "5", ["Profit is 3%."]),
    ]
    new = [
        ComparedFile("August.xlsm", "urrt", "6"),
        ComparedFile("Trend study (revised).xlsx", "supporting", "7"),
        ComparedFile("Exhibit 12.xlsx", "supporting", "8"),
        ComparedFile("areas.png", "supporting", "4"),
        old[4],
        ComparedFile("second letter.pdf", "cover-letter", "9", ["Profit is 2%."]),
    ]
    changes = {change.document.name: change for change in compare_documents(old, new)}
    assert {name: change.event for name, change in changes.items()} == {
        "August.xlsm": "replaced",
        "Trend study (revised).xlsx": "replaced",
        "Exhibit 12.xlsx": "added",
        "Exhibit 1.xlsx": "withdrawn",
        "areas.png": "unchanged",
        "letter.pdf": "unchanged",
        "second letter.pdf": "added",
    }
    assert changes["second letter.pdf"].redline.edits[0].added == "2%."


def test_a_file_saved_again_changes_nothing_but_a_cell_that_is_not_read_does():
    sample = "upmc-2019-revised"
    bundle, uploads = analysis_of(sample).bundle, uploads_of(sample)
    exhibits = next(upload for upload in uploads if upload.name == "pa-exhibits.xlsx")
    sheet = bundle.figures.get(T5.paid.key()).source.sheet

    def against(upload):
        return Comparison(side_of(sample), Side.of(bundle, [*uploads, upload]))

    assert against(with_cells(exhibits, {})).nothing_changed
    noted = against(with_cells(exhibits, {(sheet, "A200"): "See the memorandum"}))
    assert [cell.new_cell for cell in noted.cells[exhibits.name].cells] == ["A200"]
    assert noted.verdict.startswith("No figure or rate")
    broken = against(Upload(exhibits.name, exhibits.data[:500]))
    assert "damaged" in broken.cells[exhibits.name].not_compared
    assert not broken.nothing_changed


def test_a_finding_is_not_fixed_by_taking_away_what_its_rule_needs():
    def finding(rule, subject="x"):
        return {"rule": rule, "subject": subject}

    old = {"findings": [finding("a"), finding("b"), finding("c"), finding("d")]}
    new = {
        "findings": [finding("a"), finding("a", "y")],
        "rules": {"a": "findings", "b": "passed", "c": "not_run", "d": "partly_run"},
        "not_run": [{"rule": rule, "reason": "No URRT."} for rule in "cd"],
    }
    changes = compare_findings(old, new)
    assert (changes.new, changes.still_open) == ([finding("a", "y")], [finding("a")])
    assert (changes.fixed, changes.not_rechecked) == ([finding("b")], old["findings"][2:])
