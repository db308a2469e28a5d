"""The library of standard questions."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import menu, submission_route
from reviews.models.questions import StandardQuestion
from reviews.models.versioned import Overtaken
from reviews.rounds.drafting import LONGEST_TITLE
from reviews.services.questions import ask_questions, save_question
from reviews.web.autosave import VersionedForm, cleaned, text_field


class QuestionForm(VersionedForm):
    topic = forms.CharField(max_length=60, widget=forms.TextInput({"list": "topics"}))
    title = forms.CharField(max_length=LONGEST_TITLE)
    text = text_field(help_text="A line that starts “a.” is a lettered part.")
    retired = forms.BooleanField(required=False, label="Retired: no longer offered for letters")


class AskForm(forms.Form):
    questions = forms.TypedMultipleChoiceField(
        choices=lambda: StandardQuestion.objects.in_use().values_list("pk", "title"),
        coerce=int,
        error_messages={"required": "choose at least one."},
    )


@roles(*DEPARTMENT)
def library(request: SignedIn) -> HttpResponse:
    questions = StandardQuestion.objects.visible_to(request.user)
    return render(
        request,
        "reviews/questions.html",
        {"questions": questions, "year": timezone.localdate().year + 1},
    )


@roles(*DEPARTMENT)
def edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    questions = StandardQuestion.objects.visible_to(request.user)
    question = None if pk is None else get_object_or_404(questions, pk=pk)
    initial = {
        name: getattr(question or StandardQuestion(), name) for name in QuestionForm.base_fields
    }
    form = QuestionForm(request.POST or None, initial=initial)
    if form.is_valid():
        try:
            save_question(request.user, question, **form.cleaned_data)
        except Overtaken as clash:
            form = QuestionForm(form.cleaned_data | {"version": clash.version})
            form.add_error(None, f"{clash} Save again to replace theirs: {clash.theirs['text']}")
        else:
            messages.success(request, "The question is saved.")
            return redirect("questions")
    context = {"form": form, "question": question, "topics": sorted({q.topic for q in questions})}
    return render(request, "reviews/question.html", context)


@require_POST
@roles(*REVIEWERS)
def ask(request: SignedIn, submission: Submission) -> HttpResponse:
    wanted = cleaned(AskForm(request.POST))["questions"]
    return redirect(ask_questions(request.user, submission, wanted)[0])


menu("Standard questions", "questions", order=15, roles=DEPARTMENT, under="department")
urlpatterns = [
    path("questions/", library, name="questions"),
    path("questions/new/", edit, name="new-question"),
    path("questions/<int:pk>/", edit, name="question"),
    submission_route("objections/ask/", ask, "ask-questions"),
]
