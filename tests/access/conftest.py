"""One world serves the whole package, and its users write nothing but hostile text."""

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from tests.access.bodies import bodies_in
from tests.access.hostile import VOICE
from tests.support.staged.asking import Callers
from tests.support.staged.world import staged


@pytest.fixture(scope="package")
def world(django_db_setup, django_db_blocker):
    with staged(django_db_blocker, VOICE) as world:
        # Without an authenticator, the pages that manage one are a 404.
        for person in world.people.values():
            TOTP.activate(person, generate_totp_secret())
            RecoveryCodes.activate(person)
        yield world


@pytest.fixture(scope="package")
def ask(world):
    return Callers(world).ask


@pytest.fixture(scope="package")
def bodies(world):
    return bodies_in(world)
