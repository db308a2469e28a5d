"""A filing's Questions tab, and the page on which the Department edits a year's lists."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from filings.models.filings import YEARS, Submission
from filings.models.people import DEPARTMENT, User
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, tab
from filings.web.refusals import refusals_on
from ratecalc.reading import kinds
from ratecalc.reading.prose.standard_answers import Ticked
from reviews.models.versioned import Overtaken
from reviews.services.standard import may_type, save_lists, type_answers
from reviews.standard.answers import Answered, answers_read_by, typed_for
from reviews.standard.checklist import Line, checklist_of
from reviews.standard.lists import FIRST_YEAR, AskedOf, lists_for
from reviews.web.autosave import LONGEST_TEXT, VersionedForm

_YES_OR_NO = [("", "–"), ("True", "Yes"), ("False", "No")]
MOST_ROWS = 100


class TypingForm(VersionedForm):
    def answer(self, each: Answered) -> forms.BoundField:
        widget = forms.Textarea({"rows": 2, "aria-label": f"Answer to question {each.number}"})
        field = forms.CharField(
            max_length=LONGEST_TEXT, required=False, initial=each.typed, widget=widget
        )
        return self._add(f"answer-{each.question.key}", field)

    def ticks(self, line: Line) -> list[forms.BoundField]:
        fields: dict[str, forms.Field] = {
            "completed": forms.BooleanField(required=False),
            "redacted": forms.NullBooleanField(widget=forms.Select(choices=_YES_OR_NO)),
            "pages": forms.CharField(
                max_length=40, required=False, widget=forms.TextInput({"size": 7})
            ),
            "justified": forms.NullBooleanField(widget=forms.Select(choices=_YES_OR_NO)),
        }
        for name, field in fields.items():
            field.initial, field.required = getattr(line.ticked, name), False
            field.widget.attrs["aria-label"] = f"{name.capitalize()}: {line.item.title}"
        return [self._add(f"{name}-{line.item.key}", field) for name, field in fields.items()]

    def _add(self, name: str, field: forms.Field) -> forms.BoundField:
        self.fields[name] = field
        return self[name]


class RowForm(forms.Form):
    key = forms.CharField(max_length=60, required=False, widget=forms.HiddenInput)
    title = forms.CharField(max_length=120)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = name.replace("_", " ").capitalize()


class QuestionRow(RowForm):
    text = forms.CharField(max_length=2000, widget=forms.Textarea({"rows": 2}))
    asked_of = forms.ChoiceField(choices=AskedOf.choices, initial=AskedOf.ALL.value)


class ItemRow(RowForm):
    reference = forms.CharField(max_length=12, widget=forms.TextInput({"size": 6}))
    document = forms.ChoiceField(choices=[("", "None"), *kinds.NAMES.items()], required=False)
    tables = forms.CharField(max_length=40, required=False, widget=forms.TextInput({"size": 6}))


class Rows(forms.BaseFormSet[RowForm]):
    def add_fields(self, form: RowForm, index: int | None) -> None:
        super().add_fields(form, index)
        form.fields["ORDER"].widget.attrs |= {"aria-label": "Order", "class": "order"}
        form.fields["DELETE"].widget.attrs["aria-label"] = "Remove"

    def rows(self) -> list[dict[str, Any]]:
        said = (form.cleaned_data for form in self.ordered_forms)
        return [{name: value for name, value in row.items() if name.islower()} for row in said]


def _rows(request: SignedIn, form: type[RowForm], prefix: str, rows: list[Any]) -> Any:
    factory = forms.formset_factory(
        form, Rows, extra=2, can_order=True, can_delete=True, max_num=MOST_ROWS, validate_max=True
    )
    return factory(request.POST or None, prefix=prefix, initial=[row._asdict() for row in rows])


def standard(request: SignedIn, submission: Submission) -> HttpResponse:
    if request.method == "POST" and submission.by_department != request.user.in_department:
        raise PermissionDenied
    form = TypingForm(request.POST or None, initial={"version": typed_for(submission).version})
    answers = [(each, form.answer(each)) for each in answers_read_by(request.user, submission)]
    lines = [(line, form.ticks(line)) for line in checklist_of(submission)]
    if form.is_valid():
        said = form.cleaned_data
        # A row that the year's lists gained meanwhile was not on the page.
        typed = {a.question.key: said[f.name] for a, f in answers if f.name in request.POST}
        ticks = {
            line.item.key: Ticked(*(said[field.name] for field in fields))
            for line, fields in lines
            if fields[-1].name in request.POST
        }
        with refusals_on(form):
            try:
                type_answers(request.user, submission, said["version"], typed, ticks)
            except Overtaken as clash:
                _again(form, clash)
            else:
                messages.success(request, "The answers and the checklist are saved.")
                return redirect(request.path)
    context = {
        "form": form,
        "answers": answers,
        "lines": lines,
        "may_type": may_type(request.user, submission) or form.is_bound,
    }
    return filing_page(request, submission, "reviews/standard.html", context)


@roles(*DEPARTMENT)
def year_lists(request: SignedIn, year: int) -> HttpResponse:
    if year not in YEARS:
        raise Http404
    lists = lists_for(year)
    form = VersionedForm(request.POST or None, initial={"version": lists.version})
    questions = _rows(request, QuestionRow, "questions", lists.questions)
    items = _rows(request, ItemRow, "items", lists.items)
    if form.is_valid() and questions.is_valid() and items.is_valid():
        with refusals_on(form):
            try:
                version = form.cleaned_data["version"]
                save_lists(request.user, year, version, questions.rows(), items.rows())
            except Overtaken as clash:
                _again(form, clash)
            else:
                messages.success(request, f"The questions and the checklist of {year} are saved.")
                return redirect(request.path)
    context = {"year": year, "lists": lists, "form": form, "questions": questions, "items": items}
    return render(request, "reviews/year_lists.html", context)


def _again(form: forms.Form, clash: Overtaken) -> None:
    form.data = {**form.data.dict(), "version": clash.version}  # type: ignore[attr-defined]
    form.add_error(None, f"{clash} Save again to replace theirs with what is below.")


def _is_asked(user: User, submission: Submission) -> bool:
    return (submission.filing.plan_year or 0) >= FIRST_YEAR


urlpatterns = [
    tab(
        "standard-questions", standard, "Questions", order=75, shown=_is_asked, group=Group.AS_FILED
    ),
    path("questions/years/<int:year>/", year_lists, name="year-lists"),
]
