"""Starting Django, for the commands that need it."""

import os
from pathlib import Path

from ratedesk.folders import prepare_data_folder


def configure(data: Path | None = None) -> None:
    if data:
        os.environ["RATEDESK_DATA"] = str(data)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ratedesk.settings")
    prepare_data_folder()


def start_django(data: Path | None = None) -> None:
    configure(data)
    import django

    django.setup()
