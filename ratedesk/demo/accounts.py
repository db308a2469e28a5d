import json
import os
import secrets

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from filings.models.people import Carrier, Role, User
from filings.models.tokens import Scope
from filings.services.tokens import issue_token

Logins = dict[str, dict[str, str]]

DOMAIN = "demo.example"
CARRIERS = {
    "53789": "Keystone Health Plan Central",
    "62560": "UPMC Health Coverage",
    "33871": "Keystone Health Plan East",
}
_STAFF = {"reviewer": Role.REVIEWER, "supervisor": Role.SUPERVISOR, "api-client": Role.API_CLIENT}


@transaction.atomic
def create() -> Logins:
    path = settings.DATA_DIR / "demo-accounts.json"
    is_demo = demo_accounts().exists()
    if User.objects.exists() and not is_demo:
        raise SystemExit("ratedesk: this database has real accounts, so the demo is not loaded.")
    if path.exists() and is_demo:
        stored: Logins = json.loads(path.read_text())
        return stored
    logins = {name: _account(name, role) for name, role in _STAFF.items()}
    for issuer_id, name in CARRIERS.items():
        carrier, _ = Carrier.objects.get_or_create(issuer_id=issuer_id, defaults={"name": name})
        username = f"actuary-{issuer_id}"
        logins[username] = _account(username, Role.ACTUARY)
        account(username).carriers.add(carrier)
    path.unlink(missing_ok=True)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
        json.dump(logins, file, indent=2)
    return logins


def demo_accounts() -> QuerySet[User]:
    return User.objects.filter(email__endswith=f"@{DOMAIN}")


def account(username: str) -> User:
    return User.objects.get(username=username)


def table(logins: Logins) -> str:
    lines = [
        f"  {name:<15} {login['password']}  {CARRIERS.get(name[-5:], '')}".rstrip()
        for name, login in logins.items()
    ]
    path = settings.DATA_DIR / "demo-accounts.json"
    start = f"Start as reviewer, with {CARRIERS['53789']}: it is a full filing."
    return "\n".join(["Demo logins:", *lines, f"They are in {path} too, with API tokens.", start])


def _account(username: str, role: Role) -> dict[str, str]:
    password = secrets.token_hex(8)
    defaults = {"role": role, "email": f"{username}@{DOMAIN}"}
    user, _ = User.objects.get_or_create(username=username, defaults=defaults)
    user.set_password(password)
    user.save()
    return {"username": username, "password": password, "token": issue_token(user, "Demo", Scope)}
