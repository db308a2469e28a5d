"""The Django project and the `ratedesk` command. Importing this loads neither Django nor Celery."""
