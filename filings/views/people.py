"""A supervisor's pages for people and carriers."""

from allauth.mfa.models import Authenticator
from django import forms
from django.conf import settings
from django.contrib import messages
from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.events import Event, EventKind
from filings.models.people import Carrier, Role, User
from filings.models.sign_in import TwoFactorRole
from filings.services import people as services
from filings.services.invitations import DAYS, mail_link, pending_link
from filings.web.access import SignedIn, roles
from filings.web.forms import ManyCheckboxes
from filings.web.navigation import menu
from filings.web.refusals import refusals_on

supervisors = roles(Role.SUPERVISOR)


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)
    carriers = forms.ModelMultipleChoiceField(
        Carrier.objects.all(),
        required=False,
        widget=ManyCheckboxes,
        help_text="For an actuary only. They see every filing of these carriers.",
    )


class InviteForm(RoleForm):
    email = forms.EmailField(label="E-mail address", max_length=150)
    field_order = ["email"]


class PersonForm(forms.Form):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(label="E-mail address", max_length=150, required=False)


class TwoFactorForm(forms.Form):
    roles = forms.TypedMultipleChoiceField(
        label="Roles that must use an authenticator app",
        choices=Role.choices,
        coerce=Role,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


class CarrierForm(forms.ModelForm[Carrier]):
    class Meta:
        model = Carrier
        fields = ["name", "issuer_id"]


def _invited(request: SignedIn, person: User, link: str) -> HttpResponse:
    mailed = settings.HAS_MAIL_SERVER and mail_link(person, link)
    context = {"person": person, "link": link, "days": DAYS, "mailed": mailed}
    return render(request, "people/invited.html", context)


@supervisors
def people(request: SignedIn) -> HttpResponse:
    form = InviteForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            try:
                return _invited(request, *services.invite(request.user, **form.cleaned_data))
            except Refused:
                if invited := services.already_invited(**form.cleaned_data):
                    context = {"person": invited, "link": pending_link(invited), "days": DAYS}
                    return render(request, "people/invited.html", context | {"is_repeat": True})
                raise
    everyone = User.objects.annotate(
        has_two_factor=Exists(Authenticator.objects.filter(user=OuterRef("pk")))
    )
    required = list(TwoFactorRole.objects.values_list("role", flat=True))
    changes = Event.objects.filter(kind=EventKind.ACCESS_CHANGED).select_related("actor")
    context = {
        "form": form,
        "two_factor": TwoFactorForm(initial={"roles": required}),
        "people": everyone.prefetch_related("carriers").order_by("-is_active", "role", "username"),
        "changes": changes.order_by("-id")[:100],
    }
    return render(request, "people/people.html", context)


@supervisors
def person(request: SignedIn, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    action = request.POST.get("action")
    if action == "invite":
        return _invited(request, person, services.invite_again(request.user, person))
    if action == "remove":
        services.remove(request.user, person)
        messages.success(request, f"{person} is removed. Their sessions and tokens have ended.")
        return redirect("people")
    initial = {"role": person.role, "carriers": person.carriers.all()}
    initial |= {name: getattr(person, name) for name in PersonForm.base_fields}
    details = PersonForm(request.POST if action == "details" else None, initial=initial)
    if details.is_valid():
        with refusals_on(details):
            if link := services.change_details(request.user, person, **details.cleaned_data):
                return _invited(request, User.objects.get(pk=pk), link)
            messages.success(request, "The name and address are saved.")
            return redirect("person", pk)
    form = RoleForm(None if details.is_bound else request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            services.change_role(request.user, person, **form.cleaned_data)
            messages.success(request, f"{person} is saved.")
            return redirect("people")
    context = {"person": person, "form": form, "details": details, "link": pending_link(person)}
    return render(request, "people/person.html", context)


@supervisors
@require_POST
def two_factor(request: SignedIn) -> HttpResponse:
    form = TwoFactorForm(request.POST)
    if form.is_valid():
        services.require_two_factor(request.user, form.cleaned_data["roles"])
        messages.success(request, "The two-factor requirement is saved.")
    return redirect("people")


@supervisors
def carriers(request: SignedIn) -> HttpResponse:
    form = CarrierForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            added = services.add_carrier(request.user, **form.cleaned_data)
            messages.success(request, f"{added} is added. Invite its actuaries under People.")
            return redirect("carriers")
    staffed = Carrier.objects.annotate(
        staff=Count("actuaries", filter=Q(actuaries__is_active=True))
    )
    context = {"form": form, "carriers": staffed.order_by("name")}
    return render(request, "people/carriers.html", context)


@supervisors
def carrier(request: SignedIn, pk: int) -> HttpResponse:
    form = CarrierForm(request.POST or None, instance=get_object_or_404(Carrier, pk=pk))
    if form.is_valid():
        with refusals_on(form):
            services.change_carrier(request.user, form.instance, **form.cleaned_data)
            return redirect("carriers")
    return render(request, "people/carrier.html", {"form": form})


menu("People", "people", order=20, roles=(Role.SUPERVISOR,), under="department")
menu("Carriers", "carriers", order=21, roles=(Role.SUPERVISOR,), under="department")
urlpatterns = [
    path("people/", people, name="people"),
    path("people/<int:pk>/", person, name="person"),
    path("people/two-factor/", two_factor, name="require-two-factor"),
    path("carriers/", carriers, name="carriers"),
    path("carriers/<int:pk>/", carrier, name="carrier"),
]
