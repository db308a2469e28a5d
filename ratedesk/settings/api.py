"""The REST API."""

from environ import Env

env = Env()

# Requests a minute, for each token or address. 0 is no limit.
API_TOKEN_LIMIT = env.int("API_TOKEN_LIMIT", default=3000)
API_ANONYMOUS_LIMIT = env.int("API_ANONYMOUS_LIMIT", default=300)
API_DOWNLOAD_LIMIT = env.int("API_DOWNLOAD_LIMIT", default=30)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["filings.api.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["filings.api.authentication.MayWorkOnFilings"],
    "DEFAULT_THROTTLE_CLASSES": ["filings.api.throttling.Requests"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "filings.api.requests.Negotiation",
    "DEFAULT_PARSER_CLASSES": [
        "filings.api.requests.StorableJSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "filings.api.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "filings.api.description.Operation",
    # OPTIONS would run a view's queries with none of its guards. The schema says more.
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "filings.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Ratedesk",
    "DESCRIPTION": "Approved ACA rates, quotes, and the filing and review of rates.",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    # Choices are written out in place, so two fields of one name cannot clash.
    "POSTPROCESSING_HOOKS": [],
    "APPEND_COMPONENTS": {
        "schemas": {
            "Error": {
                "type": "object",
                "description": "A 400 also has a key for each parameter or field at fault.",
                "properties": {"detail": {"type": "string"}},
                "required": ["detail"],
            }
        }
    },
}
