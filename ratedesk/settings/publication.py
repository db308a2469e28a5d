"""What the public is given, and how much it may send."""

from environ import Env

env = Env()

TRADE_SECRET_NOTICE_DAYS = env.int("TRADE_SECRET_NOTICE_DAYS", default=10)
COMMENTS_PER_HOUR = env.int("COMMENTS_PER_HOUR", default=5)
DEMO_MARKET = env.bool("RATEDESK_DEMO_MARKET", default=True)
