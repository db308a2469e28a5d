"""Every formula of the rate development. Importing this registers them."""

from ratecalc.core.discovery import import_all
from ratecalc.development.relation import FORMULAS

__all__ = ["FORMULAS"]

import_all(__name__)
