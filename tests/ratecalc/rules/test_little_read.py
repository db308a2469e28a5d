"""A filing of which little was read must never look like one that passed."""

from dataclasses import replace

import pytest

import ratecalc
from ratecalc.analysis import analyse
from ratecalc.core.figures import Figure, Source
from ratecalc.report import extent, report
from ratecalc.templates import same_elsewhere
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_plans import T10
from tests.support.engine.filings import analysis_of, findings_of, readings_of, uploads_of
from tests.support.files.folders import SAMPLES
from tests.support.files.resaving import read

LETTER = b"Dear Commissioner:\nOur rate filing.\nAverage Rate Change: 4.2%\nSincerely,"


def titles(*readings):
    return [finding.title for finding in findings_of(analyse(readings), "docs.missing")]


def test_a_letter_alone_lacks_the_other_documents():
    assert titles(read(LETTER)) == [
        "Missing document: Unified Rate Review Template",
        "Missing document: PA Actuarial Memorandum Rate Exhibits",
        "Missing document: actuarial memorandum",
        "Missing document: federal Rates Table",
    ]


@pytest.mark.parametrize("name", ["urrt.xlsx", "Book1.xlsx"])
def test_a_damaged_file_is_called_damaged(name):
    cut = dict(uploads_of("khpc-2020"))["urrt.xlsx"][:3000]
    others = [each for each in readings_of("khpc-2020") if each.kind != "urrt"]
    assert titles(read(cut, name), *others) == ["Damaged document: Unified Rate Review Template"]


def test_a_damaged_file_stands_only_for_what_it_may_be():
    found = titles(read(b"PK\x03\x04", "urrt.xlsx"), read(b"\0" * 99, "cover-letter.pdf"))
    assert [title.split()[0] for title in found] == ["Damaged"] * 2 + ["Missing"] * 3


def test_how_much_was_read_and_checked():
    found = report(analyse([read(LETTER), read(b"PK\x03\x04", "a.xlsx"), read(b"Notes")]))
    stopped = list(found["rules"].values()).count("not_run")
    assert extent(found).startswith(
        "Read 1 of 3 files; 1 file could not be read; 1 file kept as supporting."
    )
    assert extent(found).endswith(f"; {stopped} could not be run.")
    assert " tables." in extent(report(analysis_of("khpc-2020")))


def test_other_places_are_named_even_with_no_plan_or_area():
    sentence = same_elsewhere(T2.premium.key("experience"), [T2.premium.key("manual")])
    assert sentence.startswith("The same holds in 1 other place: Table 2b, ")
    plans = [T10.change.key(f"P{number}") for number in range(10)]
    assert same_elsewhere(plans[0], plans[1:]).endswith("plan P4 and 5 more.")


def test_comparing_two_issuers_warns():
    with pytest.warns(UserWarning, match="different issuers: 62560 and 33871"):
        result = ratecalc.diff(SAMPLES / "upmc-2019-revised", SAMPLES / "khpe-2024")
    assert result.to_dict()["warnings"] == result.warnings != []


def test_exhibits_without_a_urrt_are_not_tied_to_what_it_would_leave_blank():
    readings = readings_of("khpe-2024")
    (exhibits,) = (each for each in readings if each.kind == "pa-exhibits")
    key = T2.reinsurance.key("experience")
    stated = Figure(key, 31_179_944.61, Source(exhibits.file, "I Data", "M36"), 0.005)
    alone = replace(exhibits, figures=exhibits.figures | {key: stated})
    assert findings_of(analyse([alone]), "tie.experience") == []
