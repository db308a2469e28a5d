"""The product's settings, kept away from the developer's own data and servers."""

import atexit
import os
import shutil
import tempfile

os.environ["RATEDESK_DATA"] = tempfile.mkdtemp(prefix="ratedesk-test-")
atexit.register(shutil.rmtree, os.environ["RATEDESK_DATA"], ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("RATEDESK_TEST_DATABASE_URL", "")
for name in ("REDIS_URL", "EMAIL_URL", "SITE_URL", "S3_BUCKET", "SECRET_KEY"):
    os.environ.pop(name, None)

from ratedesk.settings import *  # noqa: E402, F403

SECRET_KEY = "only for tests"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
HAS_MAIL_SERVER = True  # Django keeps what tests send
