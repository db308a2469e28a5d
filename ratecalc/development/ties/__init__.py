"""Every pair of statements that must agree. Importing this registers them."""

from ratecalc.core.discovery import import_all
from ratecalc.development.relation import TIES

__all__ = ["TIES"]

import_all(__name__)
