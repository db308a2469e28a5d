import logging

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from ratedesk.startup import configure

configure()
application = get_wsgi_application()

if not settings.REDIS_URL:
    logging.getLogger(__name__).warning(
        "REDIS_URL is not set, so uploads here wait until `ratedesk serve` analyses them."
    )
