"""The rules, by topic. Importing this registers them."""

from ratecalc.discovery import import_all
from ratecalc.rules.registry import RULES

__all__ = ["RULES"]

import_all(__name__)
