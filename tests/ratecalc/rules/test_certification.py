import pytest

from ratecalc.reading import kinds
from ratecalc.reading.intake.pages import text_pages
from ratecalc.reading.result import Reading
from ratecalc.rules.docs.certification import find_requirements
from tests.support.files.folders import OUTSIDE, needs_outside


def evidence(*pages, state="PA", year=2020):
    memorandum = Reading("memo.pdf", kinds.MEMORANDUM, pages=list(pages))
    return {each.requirement.id: each for each in find_requirements([memorandum], state, year)}


@needs_outside
@pytest.mark.parametrize(
    ("name", "first", "last", "year", "lacking"),
    [
        ("khpc-2020-individual", 138, 440, 2020, set()),
        ("upmc-2019-individual", 96, 261, 2019, set()),
        ("khpw-2016-small-group", 60, 289, 2016, set()),
        # This issuer divides the statements between its state and its federal memorandum.
        ("khpe-2024-individual", 63, 202, 2024, {"area-factors"}),
        ("khpe-2024-individual", 879, 1002, 2024, {"changes-disclosed", "consistent"}),
    ],
)
def test_real_memoranda(name, first, last, year, lacking):
    lines = (OUTSIDE / "pa-text" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    pages = text_pages("\n".join(lines[first - 1 : last]))
    found = evidence(*pages, year=year)
    assert {id for id, each in found.items() if not each.source} == lacking
    assert found["av-calculator"].source.page >= len(pages) - 1


@needs_outside
@pytest.mark.parametrize(
    ("name", "first", "last", "year"),
    [("khpc-2020-individual", 138, 440, 2020), ("upmc-2019-individual", 96, 261, 2019)],
)
@pytest.mark.parametrize(
    ("id", "words"),
    [
        ("allowed-modifiers", "allowable modifiers"),
        ("av-calculator", "AV Calculator was used"),
        ("area-factors", "population morbidity"),
        ("changes-disclosed", "have been disclosed"),
        ("consistent", "is consistent with the information"),
    ],
)
def test_a_statement_struck_from_a_real_memorandum_is_missed(name, first, last, year, id, words):
    lines = (OUTSIDE / "pa-text" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    # Only the certification loses its line: the body says much the same, and must not count.
    kept = [
        line
        for number, line in enumerate(lines[first - 1 : last], first)
        if number < last - 30 or words not in line
    ]
    found = evidence(*text_pages("\n".join(kept)), year=year)
    assert {name for name, each in found.items() if not each.source} == {id}


@pytest.mark.parametrize(
    ("id", "wording"),
    [
        ("single-risk-pool", "The index rate conforms to all State and Federal\nlaws."),
        ("allowed-modifiers", "No other adjustments than those permitted were made."),
        ("av-calculator", "Metal values come from the Actuarial Value Calculator."),
        ("area-factors", "Rating area factors exclude any effect of health status."),
        ("changes-disclosed", "b. We have described each of the benefit changes."),
        ("consistent", "These exhibits agree with the RFJ."),
    ],
)
def test_a_statement_is_found_on_its_page_and_only_in_the_certification(id, wording):
    found = evidence("Summary.", "I, J. Q. Actuary, hereby certify as follows.", wording)
    assert [name for name, each in found.items() if each.source] == [id]
    assert found[id].source.page == 3
    assert evidence(wording, "I certify nothing more.")[id].source is None


def test_a_statement_may_cross_a_page():
    found = evidence("I certify that the geographic factors do", "not reflect morbidity.")
    assert found["area-factors"].source.page == 1


@pytest.mark.parametrize(
    "denial",
    [
        "The area factors reflect delivery costs and morbidity.",
        "Not all changes are disclosed.",
        "The exhibits are not consistent with the Rate Filing Justification.",
        "The AV Calculator was not used.",
    ],
)
def test_the_opposite_of_a_statement_is_not_it(denial):
    assert not any(each.source for each in evidence(f"I certify this. {denial}").values())


def test_the_contents_page_is_not_the_section():
    found = evidence("Credibility ........ 2\nTrend\t3", "IV. CREDIBILITY OF DATA\nIt is full.")
    assert found["credibility"].source.page == 2
    assert found["trend"].source is None


def test_requirements_follow_the_year_and_state():
    assert "area-factors" not in evidence("", year=2015)
    assert "consistent" not in evidence("", year=2016)
    assert "consistent" not in evidence("", state="GA")


def test_an_exhibit_counts_as_a_section_only_where_prose_follows_it():
    title = "EXHIBIT 8. CREDIBILITY OF EXPERIENCE\n"
    assert evidence(title + "Our experience is fully credible.")["credibility"].source
    assert not evidence(title + "Member months 22,568")["credibility"].source
