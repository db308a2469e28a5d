"""The rules, in one folder for each prefix of an id. Importing this registers them."""

from ratecalc.core.discovery import import_all
from ratecalc.rules.registry import RULES

__all__ = ["RULES"]

import_all(__name__, nested=True)
