"""The Department's view of a market. It reads digests, and never a filing's full figures."""
