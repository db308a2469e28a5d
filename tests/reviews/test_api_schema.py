"""Schemathesis over every route. For a longer run, set RATEDESK_API_EXAMPLES to 25."""

import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from filings.models.tokens import Scope
from filings.services.tokens import issue_token
from ratecalc.templates.pa_development import T5
from tests.support.staged.routes import forms
from tests.support.staged.staging import OURS, YEAR
from tests.support.staged.world import World, arguments_of

pytestmark = pytest.mark.django_db

EXAMPLES = int(os.environ.get("RATEDESK_API_EXAMPLES", "2"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_has_no_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/quotes/" in (tmp_path / "schema.yml").read_text()


@pytest.fixture
def schema(settings):
    """As Django's test client does, it keeps requests inside the test's transaction."""
    settings.API_TOKEN_LIMIT = settings.API_DOWNLOAD_LIMIT = 0
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", WSGIHandler())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def askers():
    """Each token with real ids for the routes, so that requests get past the 404."""
    world = World()
    api = [route for route in forms() if route.startswith("api:")]
    kinds = {name: kind for route in api for name, kind in arguments_of(route).items()}
    shared = {
        "figure": str(T5.index_rate.key()),
        "issuer_id": OURS,
        "plan_year": YEAR,
        "county": "Lehigh",
        "version": 1,
    }

    def asker(person, scene):
        token, rows = issue_token(world.people[person], "Test", Scope), world.rows[scene]
        ids = {name: rows[kind] for name, kind in kinds.items() if rows[kind]}
        return {"Authorization": f"Bearer {token}"}, shared | ids

    supervisors = [asker("supervisor", scene) for scene in ("drafting", "reviewing", "decided")]
    return [asker("actuary", "revising"), *supervisors]


def cases_for(operation):
    """Valid and invalid requests. With only a path to vary, one is enough."""
    takes_input = bool(len(operation.body) or len(operation.query))
    cases = []

    @settings(
        max_examples=EXAMPLES if takes_input else 1,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.data())
    def draw(data):
        for mode in GenerationMode if takes_input else [GenerationMode.POSITIVE]:
            cases.append(data.draw(operation.as_strategy(generation_mode=mode)))

    draw()
    return cases


def make_real(case, ids):
    names = [parameter.name for parameter in case.operation.path_parameters]
    case.path_parameters = {name: ids.get(name, 1) for name in names}
    for said in (case.query, case.body):
        if isinstance(said, dict):
            said.update({name: ids[name] for name in said if name in ids})


def test_no_route_fails_or_departs_from_the_schema(schema, askers):
    operations = [result.ok() for result in schema.get_all_operations()]
    faults, served = {}, set()

    def send(case, headers):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        try:
            case.validate_response(response, checks=CHECKS)
        except BaseExceptionGroup as group:
            faults.setdefault(case.operation.label, f"{group.exceptions}\n{group.message}")
        return response.status_code < 300

    for operation in operations:
        for case in cases_for(operation):
            send(case, askers[0][0])
            for headers, ids in askers:
                make_real(case, ids)
                if send(case, headers):
                    served.add(operation.label)
                    break
    assert not faults, "\n\n".join(f"{label}: {fault}" for label, fault in faults.items())
    # A run that was only ever refused would prove nothing.
    assert len(served) > len(operations) / 2
