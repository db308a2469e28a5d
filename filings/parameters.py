from django.utils import timezone

from filings.models.parameters import ParameterChange
from ratecalc.parameters import HOME_STATE, Override, Parameters, shipped_years

_YEARS_AHEAD = 10


def current_parameters() -> Parameters:
    """The shipped values under supervisors' edits, of all years. See `parameters_for`."""
    latest = {(c.year, c.name, c.issuer): c for c in ParameterChange.objects.all()}
    return Parameters.from_overrides(
        Override(c.year, c.name, c.value, c.source, c.confirmed, c.issuer, c.onward)
        for c in latest.values()
        if c.value is not None
    )


def plan_years() -> range:
    """Those for which a supervisor may set values."""
    shipped = shipped_years()
    return range(min(shipped), max(*shipped, timezone.localdate().year + _YEARS_AHEAD) + 1)


def parameters_for(year: int | None, issuer: str = "") -> Parameters:
    return current_parameters().for_filing(HOME_STATE, year, issuer)
