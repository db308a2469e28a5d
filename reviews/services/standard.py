"""Editing a year's standard questions and checklist, and typing a filing's answers."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import uuid4

from django.core.exceptions import PermissionDenied
from django.db import transaction

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import YEARS, Submission
from filings.models.people import DEPARTMENT, FILERS, User
from filings.services.events import record
from filings.services.guards import lock_for, require_role
from ratecalc.reading.prose.standard_answers import Ticked
from reviews.models.standard import TypedAnswers, YearLists
from reviews.models.versioned import typed
from reviews.standard.answers import answers_of, typed_for
from reviews.standard.checklist import checklist_of
from reviews.standard.lists import Item, Question

Rows = Sequence[Mapping[str, Any]]


@transaction.atomic
def save_lists(user: User, year: int, version: int, questions: Rows, items: Rows) -> YearLists:
    """A row keeps its `key`, and so its answers. A new one has none."""
    require_role(user, *DEPARTMENT)
    if year not in YEARS:
        raise Refused(f"{year} is not a plan year.")
    for rows in (questions, items):
        keys = [row["key"] for row in rows if row.get("key")]
        if len(keys) != len(set(keys)):
            raise Refused("Two rows have the same key.")
    YearLists.objects.get_or_create(year=year)
    lists = YearLists.objects.select_for_update().get(year=year)
    lists.rewrite(
        version,
        questions=[Question(**_keyed(row))._asdict() for row in questions],
        items=[Item(**_keyed(row))._asdict() for row in items],
    )
    text = f"Set the standard questions and the checklist of {year}"
    record(None, user, EventKind.QUESTION_SAVED, text, audience=Audience.DEPARTMENT)
    return lists


def _keyed(row: Mapping[str, Any]) -> dict[str, Any]:
    return {name: typed(text) for name, text in row.items()} | {
        "key": row.get("key") or uuid4().hex
    }


def may_type(user: User, submission: Submission) -> bool:
    """In one's own side's draft; or, for the Department, in the latest that it entered."""
    filing = submission.filing
    if (
        filing.is_closed
        or user.role not in FILERS
        or submission.by_department != user.in_department
    ):
        return False
    return submission.is_draft or (submission.by_department and submission.pk == filing.latest_id)


@transaction.atomic
def type_answers(
    user: User,
    submission: Submission,
    version: int,
    answers: Mapping[str, str] | None = None,
    ticks: Mapping[str, Ticked] | None = None,
) -> TypedAnswers:
    """By key. What is empty, or the same as was read, goes on following the documents."""
    submission = lock_for(user, submission.filing_id, *FILERS).submissions.get(pk=submission.pk)
    if submission.by_department != user.in_department:
        raise PermissionDenied
    if not may_type(user, submission):
        raise Refused(f"{submission} can no longer change. Give the answers with a revision.")
    answers, ticks, row = answers or {}, ticks or {}, typed_for(submission)
    read = {each.question.key: each.read for each in answers_of(submission)}
    proposed = {line.item.key: line.proposed for line in checklist_of(submission)}
    if unknown := (set(answers) - set(read)) | (set(ticks) - set(proposed)):
        raise Refused(f"The year's lists have no “{min(unknown)[:60]}”.")
    said = row.answers | {key: typed(text) for key, text in answers.items()}
    marked = row.ticks | {key: tick._asdict() for key, tick in ticks.items()}
    before = row.version
    row.rewrite(
        version,
        answers={key: text for key, text in said.items() if text not in ("", read.get(key))},
        ticks={key: tick for key, tick in marked.items() if Ticked(**tick) != proposed.get(key)},
    )
    if row.version != before:
        audience = Audience.preparing(submission) if submission.is_draft else Audience.BOTH
        text = f"Typed the standard answers or checklist of submission {submission.number}"
        record(submission.filing, user, EventKind.ANSWERS_TYPED, text, audience=audience)
    return row
