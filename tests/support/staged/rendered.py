"""Every page of the staged world, rendered beforehand so that a browser needs no server."""

import time

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.test import Client
from django.urls import reverse

from tests.support.application.app import pages_as
from tests.support.staged.routes import forms

PASSWORD = "correct horse battery"
# States that a route's usual scene does not show, by who sees them.
_OTHER_STATES = {
    "supervisor": {
        "drafting": "letter",
        "answering": "letter clock",
        "stalled": "summary",
        "rival": "next-letter",
        "decided": "decision comparison",
    },
    "actuary": {
        "reviewing": "home findings public clock",
        "answering": "letter",
        "revising": "draft",
        "reading": "draft",
    },
}


def is_page(response):
    return response.get("Content-Type", "").startswith("text/html") and b"<html" in response.content


def browser_routes():
    return [name for name in forms() if name == "api:docs" or not name.startswith("api:")]


def render(world):
    """The pages, and the routes that gave a download or a fragment, or take only POST."""
    clients = {name: pages_as(world.people[name]) for name in ("supervisor", "actuary")}
    clients["visitor"] = Client()
    pages, others = _signing_in(world.people["reviewer"]), set()
    shown = {page.resolver_match.view_name for page in pages}

    for route in (route for route in browser_routes() if route not in shown):
        for client in clients.values():
            response = client.get(world.url(route))
            if response.status_code == 200 and is_page(response):
                pages.append(response)
                break
            if response.status_code in (200, 405):
                others.add(route)
                break

    for name, scenes in _OTHER_STATES.items():
        for scene, routes in scenes.items():
            urls = [world.url(route, scene) for route in routes.split()]
            pages += [clients[name].get(url, follow=True) for url in urls]
    supervisor, first = clients["supervisor"], world.scenes["stalled"][0]
    pages += [
        supervisor.get(world.url("document", document=world.rows["reviewing"]["cover letter"])),
        supervisor.get(first.url("objections")),
        supervisor.post(reverse("people"), {"email": "not an address"}),
        supervisor.get("/no-such-page/"),
        clients["actuary"].get(reverse("people")),
    ]
    return pages, others


def _signing_in(person):
    """The pages that open only at their step of signing in, in that order."""
    person.set_password(PASSWORD)
    person.save()
    key = {"uidb36": user_pk_to_url_str(person), "key": default_token_generator.make_token(person)}
    pages = [Client().get(reverse("account_reset_password_from_key", kwargs=key), follow=True)]

    client = pages_as(person)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    pages.append(setting_up := client.get(reverse("mfa_activate_totp")))
    code = format_hotp_value(hotp_value(setting_up.context["form"].secret, int(time.time()) // 30))
    client.post(reverse("mfa_activate_totp"), {"code": code})
    managing = "view_recovery_codes generate_recovery_codes deactivate_totp reauthenticate index"
    pages += [client.get(reverse(f"mfa_{route}")) for route in managing.split()]

    credentials = {"login": person.username, "password": PASSWORD}
    pages.append(Client().post(reverse("account_login"), credentials, follow=True))
    assert [page.status_code for page in pages] == [200] * len(pages)
    return pages
