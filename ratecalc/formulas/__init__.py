"""Every formula of the rate development. Importing this registers them."""

from ratecalc.formulas import (  # noqa: F401
    pa_data,
    pa_index_rate,
    pa_plans,
    pa_rate_change,
    pa_reinsurance,
    urrt,
    urrt_legacy,
)
from ratecalc.formulas.relation import FORMULAS

__all__ = ["FORMULAS"]
