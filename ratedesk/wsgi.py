import gc
import logging

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from ratedesk.startup import configure

configure()
application = get_wsgi_application()
# Now, or the first visitor would wait for the engine to load.
get_resolver().url_patterns  # noqa: B018
gc.freeze()

if not settings.REDIS_URL:
    logging.getLogger(__name__).warning(
        "REDIS_URL is not set, so uploads here wait until `ratedesk serve` analyses them."
    )
