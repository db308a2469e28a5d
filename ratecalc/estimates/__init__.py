"""An independent estimate of each assumption, for rules and second opinions alike."""

from ratecalc.core.discovery import import_all

import_all(f"{__name__}.topics")
