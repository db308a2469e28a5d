"""Settings by topic. All that differs between installations comes from the environment."""

from ratedesk.settings.access import *  # noqa: F403
from ratedesk.settings.api import *  # noqa: F403
from ratedesk.settings.core import *  # noqa: F403
from ratedesk.settings.mail import *  # noqa: F403
from ratedesk.settings.publication import *  # noqa: F403
from ratedesk.settings.services import *  # noqa: F403
