"""The PCORI fee, which is announced long after its year's rates are filed."""

from ratecalc.parameters.parameters import Parameters
from ratecalc.parameters.values import Setting

_YEARS_BACK = (2, 1, 0)
"""At filing, the latest amount is usually that of two years before. Later ones may be foreseen."""
OLDEST_AMOUNT = 3
"""In years before the plan year."""


def pcori_amounts(parameters: Parameters) -> dict[int, Setting]:
    """By year, those that an issuer may have priced with. The first is the one to expect."""
    year, own = parameters.year, parameters.setting("pcori_fee")
    if year is None:
        return {}
    if own and not own.value:
        return {year: own}

    def announced(*back: int) -> dict[int, Setting]:
        years = (year - each for each in back)
        found = {y: parameters.for_filing(parameters.state, y).setting("pcori_fee") for y in years}
        return {y: fee for y, fee in found.items() if fee and fee.value}

    chosen = {year: own} if own and own.overridden else {}
    return chosen | (announced(*_YEARS_BACK) or announced(OLDEST_AMOUNT))
