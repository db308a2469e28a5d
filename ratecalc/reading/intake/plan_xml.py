"""The finalized XML of Plans & Benefits and of the crosswalk, laid out as their workbooks are.

One reader then serves both forms. A value that names its cell is put in that cell, so that a
finding cites the place where the issuer must mend it.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ratecalc.core.cells import position
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.grid import Grid

BENEFITS_ROOT = re.compile(r"<(?:\w+:)?planBenefitTemplateVO\b")
CROSSWALK_ROOT = re.compile(r"<(?:\w+:)?plan_?crosswalk", re.IGNORECASE)

_HEADING = {
    "issuerId": "HIOS Issuer ID",
    "statePostalCode": "Issuer State",
    "marketCoverage": "Market Coverage",
}
_PLAN = {
    "standardComponentID": "HIOS Plan ID (Standard Component)",
    "planMarketingName": "Plan Marketing Name",
    "hiosProductID": "HIOS Product ID",
    "networkID": "Network ID",
    "serviceAreaID": "Service Area ID",
    "isNewPlan": "New/Existing Plan?",
    "planType": "Plan Type",
    "metalLevel": "Level of Coverage",
    "uniquePlanDesign": "Unique Plan Design?",
    "qhpOrNonQhp": "QHP/Non-QHP",
    "ehbPercentPremium": "EHB Percent of Total Premium",
}
_BENEFIT = {
    "benefitTypeCode": "Benefits",
    "isEHB": "EHB",
    "isBenefitCovered": "Is this Benefit Covered?",
    "ehbVarianceReason": "EHB Variance Reason",
}
_VARIANT = {
    "planId": "HIOS Plan ID (Standard Component + Variant)",
    "csrVariationType": "CSR Variation Type",
    "issuerActuarialValue": "Issuer Actuarial Value",
    "avCalculatorOutputNumber": "AV Calculator Output Number",
    "hsaEligibility": "HSA Eligible",
    "beginPrimaryCareCostSharingAfterSetNumberVisits": (
        "Begin Primary Care Cost-Sharing After a Set Number of Visits?"
    ),
    "beginPrimaryCareDeductibleOrCoinsuranceAfterSetNumberCopays": (
        "Begin Primary Care Deductible/Coinsurance After a Set Number of Copays?"
    ),
}
_GROUPS = {"moop": "name", "planDeductible": "deductibleType", "serviceVisit": "visitType"}
_TIERS = {
    "combined": "Combined In/Out Network",
    "tier1": "In Network (Tier 1)",
    "tier2": "In Network (Tier 2)",
    "outofnetwork": "Out of Network",
}
_PARTS = ("Copay", "Coinsurance", "Individual", "Family")
_LOCATION = re.compile(r".*-([A-Z]{1,2})\.([1-9][0-9]{0,3})")

Header = tuple[str, ...]


class _Value(NamedTuple):
    text: str
    place: tuple[int, int] | None


Record = dict[Header, _Value]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def benefits_grids(file: str, elements: Iterable[Element]) -> list[Grid]:
    """`elements` come as each ends. A variant's are dropped once read, since files are large."""
    grids: list[Grid] = []
    variants: list[Record] = []
    for element in elements:
        name = local_name(element)
        if name == "costShareVariance":
            variants.append(_variant(element))
            element.clear()
        elif name == "packages":
            number = len(grids) // 2 + 1
            grids.append(_package(Grid(file, f"Benefits Package {number}", []), element))
            grids.append(Grid(file, f"Cost Share Variances {number}", []))
            _lay_out(grids[-1], variants)
            variants = []
            element.clear()
    return grids


def _named(parent: Element, name: str) -> Iterator[Element]:
    return parent.iterfind(f".//{{*}}{name}")


def _value(element: Element) -> _Value:
    text = "".join(element.itertext()).strip()
    cell = _LOCATION.fullmatch(element.get("cellLocation", ""))
    return _Value(text, position(cell[1] + cell[2]) if cell else None)


def _record(parent: Element, headers: dict[str, str], *above: str) -> Record:
    found = {local_name(each): each for each in parent.iter()}
    return {
        (*above, header): _value(found[name]) for name, header in headers.items() if name in found
    }


def _package(grid: Grid, package: Element) -> Grid:
    for header in _named(package, "header"):
        version = header.findtext("{*}templateVersion", "").strip()
        grid.put(0, 0, f"Plans & Benefits Template {version}")
        for row, ((label,), value) in enumerate(_record(header, _HEADING).items(), 1):
            grid.put(row, 0, label)
            grid.put(row, 1, value.text)
    _lay_out(grid, [_record(each, _PLAN) for each in _named(package, "planAttributes")])
    _lay_out(grid, [_record(each, _BENEFIT) for each in _named(package, "benefits")])
    return grid


def _variant(variant: Element) -> Record:
    record = _record(variant, _VARIANT, "Plan Cost Sharing Attributes", "")
    for group, title in _GROUPS.items():
        for element in _named(variant, group):
            name = next((_value(each).text for each in _named(element, title)), "")
            for child in element:
                tag = local_name(child).lower()
                tier = next((words for key, words in _TIERS.items() if key in tag), "")
                part = next((each for each in _PARTS if each.lower() in tag), "")
                if tier and part and group == "serviceVisit":
                    record[name, part, tier] = _value(child)
                elif tier and part:
                    part = part.replace("Coinsurance", "Default Coinsurance")
                    record[name, tier, part] = _value(child)
    return record


def _lay_out(grid: Grid, records: list[Record]) -> None:
    """A table with its headers, below what the grid holds."""
    headers = list(dict.fromkeys(header for record in records for header in record))
    if not headers:
        return
    limits.check_extent(grid.sheet, len(records), len(headers))
    depth = len(headers[0])
    top = len(grid.rows) + depth
    rows, columns = _as_located(records, top) or (
        list(range(top, top + len(records))),
        {header: at for at, header in enumerate(headers)},
    )
    for header, column in columns.items():
        for row, words in enumerate(header, min(rows) - depth):
            grid.put(row, column, words)
    for row, record in zip(rows, records, strict=True):
        for header, value in record.items():
            grid.put(row, columns[header], value.text)


def _as_located(records: list[Record], top: int) -> tuple[list[int], dict[Header, int]] | None:
    """None unless the cells named make a table: a row for each record, a column for each header."""
    rows, columns = list[int](), dict[Header, int]()
    for record in records:
        places = {header: value.place for header, value in record.items() if value.place}
        if len(places) < len(record) or len(own := {row for row, _ in places.values()}) != 1:
            return None
        rows += own
        if any(columns.setdefault(header, at) != at for header, (_, at) in places.items()):
            return None
    distinct = len(set(rows)) == len(rows) and len(set(columns.values())) == len(columns)
    # Readers look for headers near the top of a sheet.
    near = top <= min(rows) < (100 if top > 6 else 30)
    return (rows, columns) if distinct and near else None


def crosswalk_grids(file: str, elements: Iterable[Element]) -> list[Grid]:
    """The issuer's particulars, then a row for each `crosswalk`, under its elements' names."""
    grid, records = Grid(file, "XML", []), []
    for element in elements:
        name = local_name(element).lower()
        if name == "issuer_information":
            grid.rows += ([local_name(each), _value(each).text] for each in element)
        elif name == "crosswalk":
            texts: dict[Header, list[str]] = {}
            for leaf in (each for each in element.iter() if not len(each)):
                texts.setdefault((local_name(leaf),), []).append(_value(leaf).text)
            records.append({key: _Value(", ".join(each), None) for key, each in texts.items()})
            element.clear()
    _lay_out(grid, records)
    return [grid]
