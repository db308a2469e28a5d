"""Splitting response letters by question number."""

import pytest

from ratecalc.reading.prose.responses import split_answers
from tests.support.files.folders import OUTSIDE, needs_outside

ASKED = {
    1: "Trend\nPlease support the annual trend of 7.2% in Table 3.",
    2: "Profit\nPlease explain the provision for profit, which has doubled.",
    3: "Fees\nPlease correct the exchange user fee.",
}
ANSWERS = {1: "Two things:\n1. Drugs.\n2. Hospitals.", 2: "It is 2.0%.", 3: "Done."}


@pytest.mark.parametrize(
    "layout",
    [
        "Question {n}. {question}\nAnswer {n}. {answer}",
        "OBJECTION #{n}: {question}\n\nCompany Response:\n{answer}",
        "{n}. {question}\n{answer}",
        "{n}) {question}\nResponse: {answer}",
        "{n}. {question}\nResponse {n}: {answer}",
        "Response to Objection {n}\n{answer}",
        "Q{n}: {question}\nA{n}: {answer}\nPage {n} of 3",
        "Objection {n}\n{question}\n{answer}",
    ],
)
def test_each_layout_gives_the_same_answers(layout):
    body = (layout.format(n=n, question=ASKED[n], answer=ANSWERS[n]) for n in ASKED)
    letter = "\n".join(["Dear reviewer:", "Our answers follow.", *body, "Sincerely,", "An actuary"])
    assert split_answers(letter, ASKED) == ANSWERS


def test_a_question_that_is_skipped_takes_no_other_answer():
    letter = "Question 1: Trend\nResponse: See below.\nQuestion 3: Fees\nResponse: Done."
    assert split_answers(letter, ASKED) == {1: "See below.", 3: "Done."}
    assert split_answers("We will answer next week.", ASKED) == {}


@needs_outside
@pytest.mark.parametrize(
    ("name", "lines", "count", "number", "start"),
    [
        ("khpc-2020-individual", slice(2562, 2640), 13, 8, "With this submission, induced demand"),
        ("khpc-2020-individual", slice(2331, 2540), 36, 5, "Enrollment is as of 2/15/2019."),
        ("upmc-2019-individual", slice(1589, 1660), 11, 9, "This value was derived by"),
    ],
)
def test_real_response_letters(name, lines, count, number, start):
    path = OUTSIDE / "pa-text" / f"{name}.txt"
    text = "\n".join(path.read_text().split("\n")[lines])
    answers = split_answers(text, dict.fromkeys(range(1, count + 1), ""))
    assert list(answers) == list(range(1, count + 1))
    assert answers[number].startswith(start)
