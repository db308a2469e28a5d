"""Packets laid out in ways that the four published ones are not."""

import io
import re

import pytest
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from benchmarks.libreoffice import LibreOffice
from benchmarks.printing import bound, measure, score
from ratecalc.analysis import analyse
from ratecalc.development.bundle import Bundle
from ratecalc.opinions.indication import indication_of
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T12
from ratecalc.templates.urrt import PlanRates, Projection
from tests.ratecalc.reading.packets.test_print import JULY, MAY, RATES, URRT, packet, workbook
from tests.support.engine.filings import findings_of
from tests.support.files.folders import SAMPLES
from tests.support.files.printed import as_pdf, as_tabbed, letter, printed_rows
from tests.support.files.resaving import read

EXHIBITS = as_tabbed(printed_rows("khpc-2020/pa-exhibits.xlsx"))
ON_EACH_PAGE = (
    "SERFF Tracking #: EXMU-134000111 State Tracking #: EXMU-134000111\n"
    "State: Pennsylvania Filing Company: Example Mutual\n"
    "TOI/Sub-TOI: H15G Group Health/H15G.003 Small Group Only\n"
)


def named(name, *texts):
    return read_document(Upload(name, "".join(texts).encode()))


def raised(*readings):
    findings = analyse(readings).findings
    return {each.rule for each in findings if each.severity == "error"}


@pytest.mark.slow
@pytest.mark.skipif(bool(LibreOffice.missing), reason=LibreOffice.missing)
@pytest.mark.parametrize("setup", ["titled", "across", "ruled"])
def test_a_filing_is_read_back_in_each_page_setup(setup):
    tally = measure(SAMPLES / "khpc-2020", setup)
    assert tally["read rightly"] >= 0.95 * tally["figures"]
    assert tally["wrongly confirmed"] == 0


def with_cut_ids():
    return as_tabbed(RATES).replace("0100004", "0100").replace("0100008", "0100")


def test_plan_ids_that_are_cut_short_are_completed_from_table_11():
    tally = score(workbook(kinds.RATES), packet(MAY, EXHIBITS, with_cut_ids()))
    assert (tally["confirmed"] >= 306, tally["wrongly confirmed"]) == (True, 0)


def test_rates_whose_plan_nothing_names_are_left_out_with_the_cause():
    analysis = analyse([packet(MAY, as_tabbed(URRT), with_cut_ids())])
    assert not analysis.bundle.rates
    doubts = findings_of(analysis, "reading.unrecognized")
    assert any("only the start of its plan ids (“53789PA0100”)" in f.message for f in doubts)


def test_sheets_printed_with_no_letter_are_not_taken_for_a_workbook():
    assert packet(EXHIBITS, as_tabbed(URRT)).kind == kinds.PACKET


def test_thousands_in_a_table_set_out_with_spaces_are_not_a_csv_files_commas():
    rows = "".join(f"Month {n}    $1,2{n:02},500.00    $3,4{n:02},000\n" for n in range(40))
    reading = packet("PA Rate Template Part I\nTable 4. Historical Experience\n", rows)
    assert reading.kind == kinds.PACKET


def test_a_label_that_is_a_letter_off_is_read_and_then_confirmed():
    slipped = EXHIBITS.replace("Projected Paid to Allowed Ratio", "Projected Pald to Allowed Ratio")
    exhibits = Bundle([packet(MAY, slipped)]).document(kinds.PA_EXHIBITS)
    assert exhibits.figures[T5.paid_to_allowed.key()].value == 0.704
    assert T5.paid_to_allowed.key() not in exhibits.unconfirmed


def test_age_factors_are_confirmed_by_the_federal_curve_only_where_they_agree():
    waiting = (
        Bundle([packet(MAY, EXHIBITS.replace("\t1.278", "\t1.218"))])
        .document(kinds.PA_EXHIBITS)
        .unconfirmed
    )
    assert [key.members for key in waiting if key.field == T12.age.id] == [("40",)]


def test_a_garbled_tables_unconfirmed_figure_is_never_quoted():
    garbled = EXHIBITS.replace("-111.62", "-511.62").replace(
        "Market-Adjusted Projected Paid", "Mkt"
    )
    whole, broken = (Bundle([packet(MAY, each)]).figures for each in (EXHIBITS, garbled))
    assert whole.value(T5.risk_adjustment.key()) == -111.62
    assert broken.get(T5.risk_adjustment.key()) is None


def test_a_plan_that_stands_in_its_neighbours_column_is_not_confirmed():
    top, plans = as_tabbed(URRT).split("Section III")
    shifted = re.sub(r"(?m)\t[\d.]+(\t[\d.]+)$", r"\1\t", plans.partition("Section IV")[0])
    urrt = Bundle([packet(MAY, top, "Section III", shifted)]).document(kinds.URRT)
    assert urrt.unconfirmed[PlanRates.calibrated.key("53789PA0100004")].value == 298.33


@pytest.mark.parametrize(
    "lost",
    [
        lambda line: line.startswith("53789PA0100004\t"),
        lambda line: line.startswith("Plan 2\t"),
        lambda line: line.lstrip().startswith("201806\t"),
        lambda line: "Taxes and Fees" in line,
    ],
    ids=["a plan's rates", "a plan's row", "a month", "a line of retention"],
)
def test_what_print_has_lost_is_not_raised_as_left_out(lost):
    lines = (EXHIBITS + as_tabbed(URRT) + as_tabbed(RATES)).splitlines(keepends=True)
    kept = [line for line in lines if not lost(line)]
    assert len(kept) < len(lines)
    assert raised(packet(JULY, *kept)) == set()


@pytest.mark.parametrize(
    "day",
    ["Submitted: 19 July 2019", "July 19th, 2019", "Example Mutual, Harrisburg July 19, 2019"],
)
def test_a_letters_date_is_found_however_it_is_written(day):
    found = packet(MAY, letter(day, "-8.0%"), as_tabbed(URRT)).packet
    assert list(map(str, found.submissions.values())) == ["2019-05-21", "2019-07-19"]


def test_serffs_own_print_gives_the_identity_and_the_exchanges():
    found = packet(
        "Filing at a Glance\nImplementation\nDate Requested: 01/01/2018\n",
        ON_EACH_PAGE,
        "Objection Letter\nObjection Letter Date 06/14/2017\nDear Actuary,\nObjection 1\n"
        "- Memorandum (Supporting Document)\nComments: Please support the trend.\n",
        ON_EACH_PAGE,
        "Conclusion:\nSincerely,\nResponse Letter\nResponse Letter Date 06/20/2017\n"
        "Dear Reviewer,\nResponse 1\nComments:\nIt is fitted to 36 months.\n"
        "Related Objection 1\nComments: Please support the trend.\nChanged Items:\nSincerely,\n",
    )
    whose = Bundle([found]).identity
    assert (whose.carrier, whose.market, whose.plan_year) == ("Example Mutual", "small_group", 2018)
    assert [(each.question, each.answer) for each in found.packet.exchanges] == [
        ("Please support the trend.", "It is fitted to 36 months.")
    ]


def test_a_table_sent_with_an_answer_is_not_mixed_into_the_exhibits():
    part_two = EXHIBITS[EXHIBITS.index("PA Rate Template Part II") :]
    answer = "Responses to Objections\nQuestion 1: Please send Table 5.\nResponse: It is below.\n"
    parts = packet(MAY, EXHIBITS, answer, part_two).packet.parts
    assert [part.kind for part in parts[1:]] == ["pa-exhibits", "response", "supporting"]


def test_of_two_files_that_are_versions_the_later_is_reviewed():
    files = named("a.txt", JULY, as_tabbed(URRT)), named("b.txt", MAY, as_tabbed(URRT))
    bundle = Bundle(files)
    assert bundle.figures.value(Letter.average_change.key()) == -0.08
    assert bundle.document(kinds.URRT).file == "a.txt"


def test_rates_that_run_on_into_a_second_file_are_in_doubt():
    lines = as_tabbed(RATES).splitlines(keepends=True)
    files = named("1.txt", MAY, *lines[:-153]), named("2.txt", *lines[-153:], as_tabbed(URRT))
    assert raised(*files) == set()
    doubts = findings_of(analyse(files), "reading.unrecognized")
    assert any("Join the parts" in each.message for each in doubts)


@pytest.mark.parametrize(
    "style",
    [
        [("VALIGN", (0, 0), (-1, -1), "TOP")],
        [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")],
    ],
    ids=["plain", "ruled"],
)
def test_questions_and_answers_are_read_from_a_pdfs_table(style):
    asked = [
        (
            f"Please explain item {n} of the trend, and say how it was set. " * n,
            f"It was fitted {n} times. " * 9,
        )
        for n in range(1, 9)
    ]
    body = getSampleStyleSheet()["BodyText"]
    rows = [[str(n), *(Paragraph(t, body) for t in pair)] for n, pair in enumerate(asked, 1)]
    table = Table([["#", "Question", "Response"], *rows], [30, 210, 210], style=style, repeatRows=1)
    SimpleDocTemplate(file := io.BytesIO()).build([table])
    found = read(bound([as_pdf(URRT), file.getvalue()])).packet.exchanges
    assert [(each.question, each.answer) for each in found] == [
        (question.strip(), answer.strip()) for question, answer in asked
    ]


def test_a_base_period_is_confirmed_only_where_it_is_the_usual_one():
    def is_waiting(text):
        bundle = Bundle([packet(MAY, text, as_tabbed(URRT[1:]))])
        return T0.experience_end.key() in bundle.document(kinds.PA_EXHIBITS).unconfirmed

    assert not is_waiting(EXHIBITS)
    assert is_waiting(EXHIBITS.replace("12/31/2018", "12/31/2016"))


PARAGRAPH = (
    "The company projects its own claims, and adjusts them for the changes that it expects.\n"
)
QUESTIONS = [
    ("Please support the trend.", "It is fitted."),
    ("Please derive the fee.", "It is 3%."),
]


def kinds_of(*texts):
    return [part.kind for part in packet(*texts).packet.parts]


@pytest.mark.parametrize(
    "title",
    [
        "# Actuarial Memorandum\n## Table of Contents\nGeneral Information\t2\n",
        "**2020 Pennsylvania Actuarial**\n**Memorandum**\n",
    ],
    ids=["with contents", "over two lines"],
)
def test_a_memorandum_is_found_whole(title):
    assert kinds_of(MAY, title, PARAGRAPH * 3, EXHIBITS) == [
        "cover-letter",
        "memorandum",
        "pa-exhibits",
    ]


def test_a_running_head_that_names_the_memorandum_begins_no_document():
    head = ["Actuarial Memorandum", *[""] * (len(RATES[0][0]) - 1)]
    pdf = as_pdf([[head, *RATES[0]]], rows_on_a_page=60, repeated=1)
    assert len(Bundle([read(pdf)]).rates) == 306


@pytest.mark.parametrize(
    "text",
    [
        "# Round 1 Objections\n| # | Question | Response |\n|---|---|---|\n"
        + "".join(f"| {n} | {q} | {a} |\n" for n, (q, a) in enumerate(QUESTIONS, 1)),
        "**Individual - Round 1 Questions**\n"
        + "".join(f"{n}) {q}\n*Example Response: {a}*\n" for n, (q, a) in enumerate(QUESTIONS, 1)),
    ],
    ids=["bars", "the issuer's name"],
)
def test_questions_are_found_however_they_are_set_out(text):
    found = packet(MAY, as_tabbed(URRT), text).packet.exchanges
    assert [(each.question, each.answer) for each in found] == QUESTIONS


def test_a_revision_that_comes_with_answers_is_not_tied_to_the_first_letter():
    answers = "July 19, 2019\nDear Director:\nWe answer your objections.\nSincerely,\n"
    found = packet(MAY, EXHIBITS, answers, EXHIBITS)
    assert list(map(str, found.packet.submissions.values())) == ["2019-05-21", "2019-07-19"]
    assert raised(found) == set()


@pytest.mark.parametrize(
    "notice",
    [
        "# Unified Rate Review Template\nThis page has been redacted.\nThank you\n",
        "The Unified Rate Review Template has been redacted as confidential.\n",
    ],
)
def test_a_template_is_redacted_however_the_notice_is_worded(notice):
    assert "redacted" in Bundle([packet(MAY, EXHIBITS, notice)]).document(kinds.URRT).notes[0]


def test_a_redacted_memorandum_is_not_said_to_lack_a_section():
    def asked(*more):
        found = packet(MAY, "Actuarial Memorandum\n", PARAGRAPH, *more, EXHIBITS)
        return findings_of(analyse([found]), "docs.certification")

    assert asked()
    assert not asked("[REDACTED]\n")


def test_the_index_rates_totals_are_not_read_for_its_amounts_per_member():
    top, bottom = as_tabbed(URRT).split("Projected Period Totals")
    lines, rest = bottom.split("Product-Plan Data Collection")
    closed_up = re.sub(r"\t+", "\t", re.sub(r"(?m)^\t+", "\t", lines))
    text = top + "Projected Period Totals" + closed_up + "Product-Plan Data Collection" + rest
    figures = Bundle([packet(MAY, text)]).figures
    assert figures.value(Projection.market_adjusted.key()) == 595.31
    assert figures.value(Projection.morbidity.key()) == 1.06


def test_a_state_that_nothing_confirms_leaves_the_indication_waiting():
    indication = indication_of(analyse([packet(JULY, as_tabbed(URRT))]))
    assert indication.filed == -0.0798
    assert "URRT Worksheet 1 prints" in indication.not_computed
