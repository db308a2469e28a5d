"""A submission's answers to the standard questions, and what the first letter must still ask."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from textwrap import shorten

from django.db.models import QuerySet

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.people import User
from filings.services.access_log import log_readings
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.reading import kinds
from ratecalc.reading.prose.standard_answers import (
    Answer,
    has_standard_questions,
    standard_answers,
)
from reviews.models.rounds import Objection, ObjectionRound
from reviews.models.standard import TypedAnswers
from reviews.rounds.layout import part_letter
from reviews.standard.contradictions import Contradiction, contradictions
from reviews.standard.lists import AskedOf, Question, lists_for

ANSWER_QUOTED = "The answer to standard question"
UNANSWERED = "Standard questions not answered"
_LONGEST_CLAIM = 240


@dataclass(frozen=True)
class Answered:
    number: int
    question: Question
    read: str
    source: Source | None
    typed: str
    is_required: bool
    in_doubt: bool
    """The answer may be in a file that could not be made out, so it is not asked for."""
    contradictions: list[Contradiction]

    @property
    def text(self) -> str:
        return self.typed or self.read

    @property
    def state(self) -> str:
        if self.text:
            return "contradicted" if self.contradictions else "answered"
        if not self.is_required:
            return "not required"
        return "not read" if self.in_doubt else "unanswered"


def typed_for(submission: Submission) -> TypedAnswers:
    """Its own; else an unsaved copy of the last submission's that has any."""
    rows = TypedAnswers.objects.filter(
        submission__filing=submission.filing_id, submission__number__lte=submission.number
    )
    last = rows.order_by("submission__number").last() or TypedAnswers()
    if last.submission_id == submission.pk:
        return last
    return TypedAnswers(submission=submission, answers=last.answers, ticks=last.ticks)


def text_documents(submission: Submission) -> QuerySet[Document]:
    """Those that came last come last, and prevail."""
    documents = submission.documents.current().filter(kind__in=(*kinds.PROSE, kinds.SUPPORTING))
    return documents.defer("pages").order_by("uploaded_at", "id")


@ahead
def answers_of(submission: Submission) -> list[Answered]:
    filing = submission.filing
    questions = lists_for(filing.plan_year).questions
    if not questions:
        return []
    titles = tuple(question.title for question in questions)
    read: dict[int, tuple[str, Source]] = {}
    in_doubt = False
    for document in text_documents(submission):
        found, is_doubtful = _read(_Text(document.sha256, document.name, document), titles)
        in_doubt |= is_doubtful
        for at, answer in found.items():
            if answer.text or at not in read:
                read[at] = answer.text, Source.on_page(document.name, answer.page)
    typed = typed_for(submission).answers
    answered = []
    for at, question in enumerate(questions):
        text, source = read.get(at, ("", None))
        own = typed.get(question.key, "")
        against = _contradictions(submission, question.key, own or text) if own or text else []
        is_required = question.asked_of in (AskedOf.ALL, filing.market)
        is_unsure = in_doubt and source is None
        answered.append(
            Answered(at + 1, question, text, source, own, is_required, is_unsure, against)
        )
    return answered


def answers_read_by(user: User, submission: Submission) -> list[Answered]:
    """They quote the filed documents, so the reading of those is logged."""
    answers = answers_of(submission)
    if files := {each.source.file for each in answers if each.source}:
        log_readings(user, text_documents(submission).filter(name__in=files), "Read answers in")
    return answers


@kept
def _contradictions(submission: Submission, key: str, answer: str) -> list[Contradiction]:
    return contradictions(key, answer, side_of(submission).figures)


@dataclass(frozen=True)
class _Text:
    """A document, known by its bytes."""

    sha256: str
    name: str
    document: Document = field(compare=False)


@lru_cache(maxsize=256)
def _read(text: _Text, titles: tuple[str, ...]) -> tuple[dict[int, Answer], bool]:
    """With whether it seems to hold answers that were not made out."""
    pages = text.document.pages
    found = standard_answers(pages, titles)
    is_named = has_standard_questions([re.sub(r"[_-]|(?<=[a-z])(?=[A-Z])", " ", text.name)])
    is_headed = text.document.kind != kinds.COVER_LETTER and has_standard_questions(pages)
    return found, not found and (is_named or is_headed)


def with_standard_questions(letter: ObjectionRound, drafted: list[Objection]) -> list[Objection]:
    """A first letter also asks what is unanswered, or contradicted by the files."""
    submission = letter.submission
    if letter.number > 1 or not submission.analysis_id:
        return drafted
    answers, more = answers_of(submission), []
    for answer in answers:
        for each in answer.contradictions:
            more += _contradicted(letter, answer, each, drafted)
    if missing := [answer for answer in answers if answer.state == "unanswered"]:
        more.append(_objection(letter, UNANSWERED, _ask(letter, missing)))
    return [*drafted, *more]


def _contradicted(
    letter: ObjectionRound, answer: Answered, found: Contradiction, drafted: list[Objection]
) -> list[Objection]:
    """An objection to the same figures takes it in, so that the point is made once."""
    claim = shorten(found.claim, _LONGEST_CLAIM, placeholder=" …").rstrip(".;")
    said = f"{ANSWER_QUOTED} {answer.number} says “{claim}”"
    for other in drafted:
        if other.figure and Key.parse(other.figure) in found.keys:
            other.text += f"\n\n{said}. Please correct that answer or the figures."
            other.drafted = [other.title, other.text]
            return []
    text = (
        f"{said}, but {found.fact}.\n\nPlease correct the one or the other. {answer.question.text}"
    )
    title = f"An answer differs from {' '.join(found.fact.split()[:2])}"
    objection = _objection(letter, title, text)
    objection.figure = str(found.keys[0])
    objection.cells = [s._asdict() for s in side_of(letter.submission).figures.sources(found.keys)]
    return [objection]


def _ask(letter: ObjectionRound, missing: Sequence[Answered]) -> str:
    parts = (
        f"{part_letter(at)}. Question {each.number}, {each.question.title}. {each.question.text}"
        for at, each in enumerate(missing)
    )
    these = "this standard question" if len(missing) == 1 else "these standard questions"
    lead = f"The filing has no answer to {these} for {letter.filing.plan_year}."
    return "\n".join([f"{lead}\n", *parts])


def _objection(letter: ObjectionRound, title: str, text: str) -> Objection:
    return Objection(round=letter, title=title, text=text, drafted=[title, text])
