import pytest
from django.core.management import call_command


@pytest.mark.django_db
def test_the_migrations_are_up_to_the_models(capsys):
    call_command("makemigrations", "filings", "reviews", dry_run=True)
    assert capsys.readouterr().out.startswith("No changes detected")
