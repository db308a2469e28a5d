"""What a web process does as it starts, so that its first visitor does not wait for it."""

from django.template.loader import get_template
from django.urls import reverse

from filings import kept
from ratedesk.folders import ASSETS


def warm_up() -> None:
    reverse("home")  # which loads every page, and the engine with them
    kept.get_ready()
    folder = ASSETS / "templates"
    for path in folder.rglob("*.html"):
        get_template(path.relative_to(folder).as_posix())
