from filings.models.parameters import ParameterChange
from ratecalc.parameters import HOME_STATE, Override, Parameters


def current_parameters() -> Parameters:
    """The shipped values under supervisors' edits, of all years. See `parameters_for`."""
    latest = {(c.year, c.name, c.issuer): c for c in ParameterChange.objects.all()}
    return Parameters.from_overrides(
        Override(c.year, c.name, c.value, c.source, c.confirmed, c.issuer)
        for c in latest.values()
        if c.value is not None
    )


def parameters_for(year: int | None, issuer: str = "") -> Parameters:
    return current_parameters().for_filing(HOME_STATE, year, issuer)
