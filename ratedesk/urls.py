from django.urls import include, path

from filings.web.routes import routes_of

api = routes_of("filings.api", "reviews.api")
# Routes are tried in turn, and these are asked for hundreds of times a second.
api.sort(key=lambda route: getattr(route, "name", "") not in ("quotes", "rates"))
urlpatterns = [
    path("api/v1/", include((api, "api"))),
    *routes_of("filings.views", "reviews.views"),
]

handler400 = "ratedesk.web.failures.bad_request"
handler500 = "ratedesk.web.failures.server_error"
handler404 = "filings.api.errors.not_found"
