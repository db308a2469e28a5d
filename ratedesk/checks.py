"""Our own part of `ratedesk manage check --deploy --database default`."""

from typing import Any

from django.core import checks


@checks.register(checks.Tags.database, deploy=True)
def no_demo_accounts(**options: Any) -> list[checks.Error]:
    from ratedesk.demo.accounts import demo_accounts

    if options["databases"] and demo_accounts().filter(is_active=True).exists():
        hint = "Start from an empty database, or remove them under People."
        return [checks.Error("The demo's accounts can sign in.", hint, id="ratedesk.E001")]
    return []
