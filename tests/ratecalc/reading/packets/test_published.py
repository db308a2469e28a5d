"""The Department's four published packets. Expected values are read off their pages."""

from collections import Counter
from functools import cache

import pytest

import ratecalc
from ratecalc.analysis import analyse
from ratecalc.report import report
from tests.support.engine.rule_cases import objections
from tests.support.files.folders import OUTSIDE, ROOT, needs_outside
from tests.support.files.resaving import read

pytestmark = needs_outside


def path_of(name):
    return next((OUTSIDE / "pa-text").glob(f"{name}-*.txt"))


@cache
def reading_of(name):
    return read(path_of(name).read_bytes())


@cache
def result_of(name):
    return report(analyse([reading_of(name)]))


@pytest.mark.parametrize(
    ("name", "issuer", "market", "serff"),
    [
        ("khpc-2020", "53789", "individual", "CABC-131915679"),
        ("khpe-2024", "33871", "individual", "INAC-133674084"),
        ("upmc-2019", "62560", "individual", "UPMC-131496004"),
        ("khpw-2016", "38949", "small_group", "HGHM-130064437"),
    ],
)
def test_each_gives_its_identity_and_no_error(name, issuer, market, serff):
    result = result_of(name)
    facts = ("issuer_id", "state", "market", "plan_year", "serff_number")
    assert [result["filing"][fact] for fact in facts] == [
        issuer,
        "PA",
        market,
        int(name[-4:]),
        serff,
    ]
    assert [each["message"] for each in result["findings"] if each["severity"] == "error"] == []


@pytest.mark.parametrize(
    ("name", "starts"),
    [
        (
            "khpc-2020",
            "cover-letter 11, cover-letter 90, memorandum 138, pa-exhibits 439, "
            "pa-rate-tables 808, urrt 954, memorandum 1076, part-ii 1377, rates 1390, "
            "response 2319, response 2550",
        ),
        (
            "khpe-2024",
            "cover-letter 1, memorandum 63, pa-exhibits 203, pa-rate-tables 654, urrt 741, "
            "memorandum 879, standard-questions 1399, checklist 1463",
        ),
        (
            "upmc-2019",
            "cover-letter 14, cover-letter 67, memorandum 96, pa-exhibits 265, pa-rate-tables 725, "
            "urrt 855, part-ii 1085, memorandum 1102, rates 1282, response 1590, response 1666",
        ),
        ("khpw-2016", "cover-letter 1, memorandum 60, objection-letter 290"),
    ],
)
def test_each_is_split_into_its_documents(name, starts):
    parts = [part for part in reading_of(name).packet.parts if part.kind != "supporting"]
    assert ", ".join(f"{part.kind} {part.first}" for part in parts) == starts


def test_keystone_central_is_reviewed_from_its_printed_tables():
    result = result_of("khpc-2020")
    assert (result["summary"]["index_rate"], result["summary"]["rates"]) == (436.86, 306)
    (finding,) = (each for each in result["findings"] if each["rule"] == "review.credibility")
    assert finding["cells"][0]["cell"] == "line 630, item 2"
    assert "The latest, dated July 19, 2019, is reviewed" in result["documents"][0]["notes"][0]


def test_garbled_tables_accuse_no_one():
    result = result_of("khpe-2024")
    assert result["summary"]["market_adjusted_index_rate"] == 592.38
    rules = {each["rule"] for each in result["findings"]}
    # Line 75 of its memorandum does drop the minus sign of -2.3%.
    # Its answers do give MLRs of 75.1%, 79.6% and 76.8%, against 82.2%, 84.5% and 84.8% priced.
    assert rules == {"reading.unrecognized", "tie.memorandum", "review.actual-to-priced"}


def test_a_packet_given_alone_has_its_submissions_compared():
    comparison = ratecalc.diff(path_of("upmc-2019"))
    assert comparison.average_rate_change == (0.1173, 0.1212)
    assert all(label.startswith("Cover letter") for label in comparison.changes["label"])


def test_a_packet_without_tables_gives_the_figures_that_it_quotes():
    quoted = [each.printed for each in reading_of("khpw-2016").packet.quoted]
    assert quoted == ["9.4%", "10%", "90.7%", "89.2%"]


def test_objections_come_with_their_answers():
    asked = reading_of("khpc-2020").packet.exchanges
    assert Counter(each.round for each in asked) == {1: 40, 2: 13}
    assert asked[4].answer == "Enrollment is as of 2/15/2019."
    first = reading_of("upmc-2019").packet.exchanges[0]
    assert first.question.startswith("Table 12. Age and Tobacco Factors show no factor for age 18")
    assert first.answer.startswith("The tobacco factor was accidentally omitted")
    assert [each.answer for each in reading_of("khpw-2016").packet.exchanges] == [""] * 5


def test_the_readme_counts_the_objections_that_the_packets_raise():
    raised = [
        name
        for name, rule in objections().items()
        if any(each["rule"] == rule for each in result_of(name.split()[0])["findings"])
    ]
    assert f"**{len(raised)} on the published packets**" in (ROOT / "README.md").read_text(), raised
