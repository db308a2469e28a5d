from django.apps import AppConfig

from ratecalc.core.discovery import import_all


class ReviewsConfig(AppConfig):
    name = "reviews"

    def ready(self) -> None:
        import_all("reviews.tasks")
        # Some services listen for what happens in `filings`.
        import_all("reviews.services")
