from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from filings.models.people import User
from filings.services.people import start_afresh


class Command(BaseCommand):
    help = "End an account's password, authenticator, sessions and tokens, and print a new link."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, **options: Any) -> None:
        person = User.objects.filter(username=options["username"]).first()
        if person is None:
            raise CommandError("There is no such account.")
        self.stdout.write(f"This link works once:\n  {start_afresh(person)}")
