import gc
import logging
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from ratedesk.startup import configure

configure()
application = get_wsgi_application()
# Only now, as it imports models.
import_module("ratedesk.web.warming").warm_up()
gc.freeze()

if not settings.REDIS_URL:
    logging.getLogger(__name__).warning(
        "REDIS_URL is not set, so uploads here wait until `ratedesk serve` analyses them."
    )
