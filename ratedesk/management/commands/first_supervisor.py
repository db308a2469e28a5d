from typing import Any

from django.core.management.base import BaseCommand, CommandError

from filings.errors import Refused
from filings.services.invitations import first_supervisor_link


class Command(BaseCommand):
    help = "Print a link that creates the first supervisor's account."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            link = first_supervisor_link()
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        self.stdout.write(f"Create the first supervisor at this link, which works once:\n  {link}")
