"""The federal default age curve (45 CFR 147.102(e)), which Pennsylvania uses."""

from ratecalc.templates.vocabulary import AGE_BANDS, AGE_BANDS_BEFORE_2018

_CHILDREN = (0.765, 0.833, 0.859, 0.885, 0.913, 0.941, 0.970)
_CHILDREN_BEFORE_2018 = 0.635
_ADULTS = (
    *(1.000, 1.000, 1.000, 1.000, 1.004, 1.024, 1.048, 1.087, 1.119),
    *(1.135, 1.159, 1.183, 1.198, 1.214, 1.222, 1.230, 1.238, 1.246, 1.262),
    *(1.278, 1.302, 1.325, 1.357, 1.397, 1.444, 1.500, 1.563, 1.635, 1.706),
    *(1.786, 1.865, 1.952, 2.040, 2.135, 2.230, 2.333, 2.437, 2.548, 2.603),
    *(2.714, 2.810, 2.873, 2.952, 3.000),
)


def federal_curve(plan_year: int) -> dict[str, float]:
    if plan_year < 2018:
        factors = (_CHILDREN_BEFORE_2018, *_ADULTS, _ADULTS[-1])
        return dict(zip(AGE_BANDS_BEFORE_2018, factors, strict=True))
    return dict(zip(AGE_BANDS, (*_CHILDREN, *_ADULTS), strict=True))
