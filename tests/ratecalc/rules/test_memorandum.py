"""Reading a memorandum's figures and passages, and tying real memoranda to their filings."""

import textwrap

import pytest

from ratecalc.analysis import analyse
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.memoranda import QUOTED
from ratecalc.report import report
from tests.support.engine.edits import edited
from tests.support.engine.memoranda import as_memorandum, instead, memorandum
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL
from tests.support.files.folders import OUTSIDE, needs_outside

RULES = ("tie.memorandum", "tie.identity")
REAL = {"khpc": (137, 437), "khpe": (63, 205), "upmc": (96, 262), "khpw": (59, 290)}


def figures(reading):
    said = (each for read in reading.memoranda for each in read.statements)
    return {each.name: each.value for each in said if each.name in QUOTED}


def lines(name, first, last):
    text = next((OUTSIDE / "pa-text").glob(f"{name}-*.txt")).read_bytes()
    return b"\n".join(text.split(b"\n")[first - 1 : last])


def real(name):
    return as_memorandum(lines(name, *REAL[name]))


def raised(analysis):
    return {(f.rule, f.subject): f for f in analysis.findings if f.rule in RULES}


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("We request an average rate decrease of 8.0%.", {"average_change": -0.08}),
        ("Average Rate Change: (8.0%)", {"average_change": -0.08}),
        ("Average Rate Change:\n-8.0%", {"average_change": -0.08}),
        ("The overall rate change is a decrease of 8%.", {"average_change": -0.08}),
        (
            "The average rate change is 4.1%, compared with 9.3% last year.",
            {"average_change": 0.041},
        ),
        ("The projected index rate for 2020 is\n$1,036.86 PMPM.", {"index_rate": 1036.86}),
        ("The Market-Adjusted Index Rate is $595.30.", {"market_adjusted_index_rate": 595.3}),
        ("An annual trend of 7.9% was applied.", {"annual_trend": 0.079}),
        ("A 6% increase in morbidity has been applied.", {"morbidity": 1.06}),
        ("Profit will fall from 3% in 2019 to 2% in 2020.", {"profit": 0.02}),
        ("Taxes and Fees\t3.35%\nProfit/Contingency\t2.00%", {"taxes": 0.0335, "profit": 0.02}),
    ],
)
def test_a_sure_statement_is_read(text, read):
    assert figures(memorandum(text)) == pytest.approx(read)


@pytest.mark.parametrize(
    "text",
    [
        "Last year the average rate change was 9.3%.",
        "Trend\t8.0%",
        "The average rate change for 2019 is 9.3%.",
        "An average rate increase of 9.3% was approved.",
        "The average rate change is 3.6% for the bronze plan.",
        "For Silver plans, the average rate change is 3.6%.",
        "Without reinsurance the average rate change is 12%.",
        "If subsidies lapse, the average rate increase will be 12%.",
        "In the initial submission the average rate change is 2.8%.",
        "The experience period index rate is $354.13.",
        "The plan adjusted index rate is $500.91.",
        "Experience Period\nIndex Rate: $354.13",
        "Last year's filing assumed:\n- Trend: 6.5%\n- Profit: 3%",
        "The pharmacy trend is 11%.",
        "Medical trend is 6.1%.",
        "Trend is 2% higher.",
        "Trend is 5% to 7%.",
        "Annual Trend 6.5% 7.9%",
        "The drivers of the increase are:\nTrend: 8%",
        "The Reinsurance Morbidity Adjustment factor is 1.00.",
        "Administrative expenses are 12% of claims.",
        "Profit will fall from 3% in 2018 to 1% in 2019.",
        "The federal MLR standard is 80%.",
        "Loss ratio is 62.23%",
    ],
)
def test_a_figure_that_may_be_another_is_left_unread(text):
    assert figures(memorandum(text)) == {}


def test_a_memorandum_alone_gives_its_filing_and_is_checked_for_its_certification():
    result = report(analyse([memorandum("Trend: 7.9%")]))
    filing = result["filing"]
    assert (filing["issuer_id"], filing["market"], filing["plan_year"]) == (
        "53789",
        "individual",
        2020,
    )
    assert result["rules"]["docs.certification"] == "findings"
    assert result["rules"]["tie.memorandum"] == result["rules"]["tie.identity"] == "not_run"
    assert {"figure": "annual_trend", "read": 0.079, "page": 1} in result["documents"][0][
        "memorandum"
    ]


def test_a_plan_year_in_the_title_gives_no_effective_date():
    identity = analyse([as_memorandum(b"Actuarial Memorandum\nPlan Year 2024")]).bundle.identity
    assert (identity.plan_year, identity.effective_date) == (2024, None)


def test_an_edition_that_was_revised_is_not_raised_but_a_slip_within_one_is():
    old, new = (memorandum(f"Trend: {t}%", file=f"{t}.txt") for t in (6.5, 7.9))
    assert not raised(analyse(edited(KHPC, instead(old, new))))
    both = memorandum("Trend: 7.9%\nThe annual trend is 6.5%.")
    assert [f.filed for f in raised(analyse(edited(KHPC, instead(both)))).values()] == [0.065]


@needs_outside
class TestRealMemoranda:
    @pytest.mark.parametrize(("name", "sample"), [("khpc", KHPC), ("upmc", UPMC)])
    def test_one_that_agrees_raises_nothing(self, name, sample):
        result = report(analyse(edited(sample, instead(real(name)))))
        assert [result["rules"][rule] for rule in RULES] == ["passed", "passed"]

    def test_the_lost_minus_sign_is_found_from_the_letter_alone(self):
        letter = read_document(Upload("letter.txt", lines("khpe", 1, 62)))
        for readings in ([letter, real("khpe")], edited(KHPE, instead(real("khpe")))):
            (finding,) = raised(analyse(readings)).values()
            assert (finding.rule, finding.filed, finding.expected) == (RULES[0], 0.023, -0.023)
            assert "-6.2% to 2.3%" in finding.message

    def test_in_a_packet_it_is_found_at_its_line(self):
        packet = read_document(Upload("packet.txt", lines("khpe", 1, 9999)))
        (finding,) = raised(analyse([packet])).values()
        assert (finding.filed, finding.cells[0].cell) == (0.023, "line 75")

    def test_the_revised_memorandum_does_not_fit_the_initial_filing(self):
        found = raised(analyse(edited(UPMC_INITIAL, instead(real("upmc"))))).values()
        assert {f.subject: f.filed for f in found} == pytest.approx(
            {
                "average_change": 0.121,
                "annual_trend": 0.0721,
                "admin": 0.1439,
                "taxes": 0.0042,
                "profit": 0.02,
                "federal_mlr": 0.868,
            }
        )
        assert len({f.cause for f in found}) == 1

    def test_another_issuers_is_one_error_and_its_figures_are_not_compared(self):
        found = raised(analyse(edited(KHPC, instead(real("khpw"))))).values()
        assert [f.filed for f in found] == ["38949", "small_group", "2016"]
        assert len({(f.rule, f.cause) for f in found}) == 1

    @pytest.mark.parametrize("name", REAL)
    def test_wrapped_lines_read_the_same(self, name):
        text = lines(name, *REAL[name]).decode().split("\n")
        wrapped = "\n".join(textwrap.fill(line, 95, break_on_hyphens=False) for line in text)
        assert figures(as_memorandum(wrapped.encode())) == figures(real(name))

    def test_each_question_has_the_passage_that_may_answer_it(self):
        findings = analyse(edited(UPMC, instead(real("upmc")))).findings
        passages = {f.subject: f.passage.text for f in findings if f.passage}
        assert "from a projection of 0.47% in 2018" in passages["quality improvement expense"]
        assert "from 0% in 2018 to 2% in 2019" in passages["profit"]
        assert "UPMC Health Options" in passages["manual paid-to-allowed"]
        assert "Exhibit 1 of the Supporting Exhibits" in passages["projected risk adjustment"]
