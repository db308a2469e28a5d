"""The Department's library of standard questions."""

from collections.abc import Collection
from typing import Any

from django.apps import AppConfig
from django.db import transaction
from django.db.models.signals import post_migrate
from django.dispatch import receiver

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, REVIEWERS, User
from filings.services.events import record
from filings.services.guards import require_role
from reviews.models.questions import StandardQuestion
from reviews.models.rounds import Objection
from reviews.rounds.first_questions import FIRST_QUESTIONS
from reviews.services.objections import add_objection


@transaction.atomic
def save_question(
    user: User, question: StandardQuestion | None, version: int = 0, **values: Any
) -> StandardQuestion:
    """Without `question`, a new one. None is ever deleted, only retired."""
    require_role(user, *DEPARTMENT)
    locked = StandardQuestion.objects.select_for_update()
    saved = locked.get(pk=question.pk) if question else StandardQuestion(version=version)
    saved.rewrite(version, **values)
    text = f"{'Changed' if question else 'Added'} the standard question “{saved.title}”"
    record(None, user, EventKind.QUESTION_SAVED, text, audience=Audience.DEPARTMENT)
    return saved


@transaction.atomic
def ask_questions(user: User, submission: Submission, wanted: Collection[int]) -> list[Objection]:
    require_role(user, *REVIEWERS)
    questions = list(StandardQuestion.objects.in_use().filter(pk__in=wanted))
    if not questions or len(questions) != len(set(wanted)):
        raise Refused("Choose one or more of the questions in use.")
    return [add_objection(user, submission, each.text, each.title) for each in questions]


@receiver(post_migrate)
def start_library(sender: AppConfig, using: str, **signal: Any) -> None:
    library = StandardQuestion.objects.using(using)
    is_migrated = "apps" not in signal or "standardquestion" in signal["apps"].all_models["reviews"]
    if sender.label == "reviews" and is_migrated and not library.exists():
        library.bulk_create(
            StandardQuestion(topic=topic, title=title, text=text)
            for topic, questions in FIRST_QUESTIONS.items()
            for title, text in questions.items()
        )
