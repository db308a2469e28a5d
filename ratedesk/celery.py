from celery import Celery

app = Celery("ratedesk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
