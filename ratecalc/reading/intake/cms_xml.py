"""The XML that a federal template writes when it is finalized, as a grid.

Each `items` element is a row, under a header row of element names. The values of the
`header` before it are repeated on each row.
"""

import re
from collections.abc import Iterator
from io import StringIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from ratecalc.core.cells import Cell
from ratecalc.reading.intake import plan_xml
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.plan_xml import local_name as local_name

SHEET = "XML"
NAMESPACE = "http://vo.ffe.cms.hhs.gov"
_MOST_COLUMNS = 200
_OPENING = re.compile(r"\s*<(?:\?xml|!DOCTYPE|!--|[A-Za-z_][\w:.-]*\s+xmlns|plan_crosswalk)")
_ENTITIES = (
    "It declares XML entities, which are not accepted. Upload the XML as the template wrote it."
)


def is_xml(text: str) -> bool:
    return _OPENING.match(text) is not None


def read_xml(file: str, text: str) -> list[Grid]:
    """No grid for XML of any other shape. Raises UnreadableFile."""
    if "<!ENTITY" in text:
        raise UnreadableFile(_ENTITIES)
    if plan_xml.BENEFITS_ROOT.search(text, 0, 10_000):
        return plan_xml.benefits_grids(file, _elements(text))
    if plan_xml.CROSSWALK_ROOT.search(text, 0, 10_000):
        return plan_xml.crosswalk_grids(file, _elements(text))
    if NAMESPACE not in text[:10_000]:
        return []
    columns: dict[str, int] = {}
    distinct: dict[str, str] = {}
    grid = Grid(file, SHEET, [[]])
    for record in _records(text):
        for name in record:
            if len(columns) < _MOST_COLUMNS:
                columns.setdefault(name, len(columns))
        values = [record.get(name, "") for name in columns]
        grid.rows.append(list(map(distinct.setdefault, values, values)))
    grid.rows[0] = list[Cell](columns)
    return [grid] if columns else []


def _records(text: str) -> Iterator[dict[str, str]]:
    header: dict[str, str] = {}
    for element in _elements(text):
        name = local_name(element)
        if name == "header":
            header = _values(element)
        elif name == "items":
            yield header | _values(element)
            element.clear()


def _elements(text: str) -> Iterator[Element]:
    try:
        for _, element in ElementTree.iterparse(StringIO(text.lstrip())):
            yield element
    except DefusedXmlException as error:
        raise UnreadableFile(_ENTITIES) from error
    except ParseError as error:
        raise UnreadableFile(
            f"Its XML is broken or cut short at line {error.position[0]}. "
            "Finalize the template again and upload the new file."
        ) from error


def _values(element: Element) -> dict[str, str]:
    def value(child: Element) -> str:
        holder = next((each for each in child if local_name(each) == "cellValue"), child)
        return (holder.text or "").strip()

    return {local_name(child): value(child) for child in element}
