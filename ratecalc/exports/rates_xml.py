"""Rates as the XML that the federal Rates Table Template writes when it is finalized."""

from collections.abc import Iterable, Iterator, Mapping
from xml.sax.saxutils import escape

from ratecalc.exports.puf_writer import decimals
from ratecalc.exports.rates_writer import tobacco_preference
from ratecalc.rating.rates import RateSet
from ratecalc.reading.intake.cms_xml import NAMESPACE

_GROUP, _LIST = "qhpApplicationRateGroupVO", "qhpApplicationRateGroupListVO"


def rates_xml(by_issuer: Mapping[str, Iterable[RateSet]]) -> Iterator[str]:
    """One issuer's rates are a group, as the template has it. Any other number make a list."""
    is_list, namespace = len(by_issuer) != 1, f' xmlns="{NAMESPACE}"'
    yield '<?xml version="1.0" encoding="UTF-8"?>\n' + f"<{_LIST}{namespace}>\n" * is_list
    for issuer_id, sets in by_issuer.items():
        yield f"<{_GROUP}{'' if is_list else namespace}>\n"
        yield f"<header>{_element('issuerId', issuer_id)}</header>\n"
        yield from map(_items, sets)
        yield f"</{_GROUP}>\n"
    yield f"</{_LIST}>\n" * is_list


def _items(rates: RateSet) -> str:
    shared = (
        _element("effectiveDate", rates.effective.isoformat())
        + _element("expirationDate", rates.expiration.isoformat())
        + _element("planId", rates.plan)
        + _element("rateAreaId", f"Rating Area {rates.area}")
        + _element("tobacco", tobacco_preference(rates))
    )
    columns = {"ageNumber": rates.ages, "primaryEnrollee": decimals(rates.non_tobacco)}
    if rates.tobacco:
        columns["primaryEnrolleeTobacco"] = decimals(rates.tobacco)
    rows = zip(*columns.values(), strict=True)
    return "".join(
        f"<items>{shared}{''.join(map(_element, columns, row))}</items>\n" for row in rows
    )


def _element(name: str, text: str) -> str:
    return f"<{name}><cellValue>{escape(text)}</cellValue></{name}>"
