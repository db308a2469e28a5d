"""Inviting people, and putting right what was mistyped."""

import re

from django.test import Client

from filings.models.people import User
from filings.models.sign_in import Invitation
from filings.services.invitations import invitation_for
from tests.support.application.app import pages_as
from tests.support.application.pages import words

INVITE = {"email": "mistyped@test.example", "role": "reviewer"}


def key_on(page):
    return re.search(r"\?key=([\w-]+)", words(page))[1]


def test_the_link_can_be_had_until_it_is_used(supervisor):
    pages = pages_as(supervisor)
    key = key_on(pages.post("/people/", INVITE))
    assert key_on(pages.post("/people/", INVITE, follow=True)) == key
    assert key not in str(Invitation.objects.values().get())
    assert "has an account already" in words(
        pages.post("/people/", INVITE | {"role": "supervisor"})
    )
    person = invitation_for(key).user
    Invitation.objects.all().delete()
    assert "?key=" not in words(pages.get(f"/people/{person.pk}/"))


def test_a_name_and_address_are_put_right_and_the_stray_link_ends(supervisor):
    pages = pages_as(supervisor)
    stray = key_on(pages.post("/people/", INVITE))
    here = f"/people/{invitation_for(stray).user_id}/"
    details = {"action": "details", "first_name": "Second", "last_name": "Reviewer"}

    refused = pages.post(here, details | {"email": supervisor.email.upper()})
    assert "has an account already" in words(refused)
    assert 'value="Second"' in refused.text

    person = invitation_for(
        key_on(pages.post(here, details | {"email": "Right@test.example"}))
    ).user
    assert invitation_for(stray) is None
    assert (str(person), person.username) == ("Second Reviewer", "right@test.example")
    pages.post(here, {"role": "consultant"})
    assert User.objects.get(email="right@test.example").role == "consultant"


def test_a_supervisor_may_change_their_own_name_but_not_their_address(supervisor):
    pages, here = pages_as(supervisor), f"/people/{supervisor.pk}/"
    details = {"action": "details", "first_name": "Chief", "email": supervisor.email}
    pages.post(here, details)
    assert "Ask another" in words(pages.post(here, details | {"email": "new@test.example"}))
    assert User.objects.values_list("first_name", "email").get() == ("Chief", supervisor.email)


def test_signing_in_again_leads_back_to_the_page_of_the_form(db):
    answer = Client().post("/people/two-factor/", HTTP_REFERER="/people/")
    assert answer.url == "/accounts/login/?next=/people/"
