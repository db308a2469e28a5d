"""E-mail, and the address that its links point to."""

from environ import Env

from ratedesk.folders import data_folder

env = Env()

SITE_URL = env.str("SITE_URL", default="http://127.0.0.1:8000").rstrip("/")
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", default="ratedesk@localhost")
EMAIL_TIMEOUT = 10

# Without a mail server, messages are written to the data folder.
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = data_folder() / "mail"
HAS_MAIL_SERVER = bool(env.str("EMAIL_URL", default=""))
if HAS_MAIL_SERVER:
    vars().update(env.email_url("EMAIL_URL"))
