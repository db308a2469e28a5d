from django.apps import AppConfig

from ratecalc.discovery import import_all


class FilingsConfig(AppConfig):
    name = "filings"

    def ready(self) -> None:
        import_all("filings.tasks")
