from django.core.wsgi import get_wsgi_application

from ratedesk.startup import configure

configure()
application = get_wsgi_application()
