"""Text that does no harm, but shows wherever it is taken for anything other than text."""

import csv
import io
import re
from pathlib import PurePosixPath

from lxml import etree, html

from tests.support.staged.asking import parts_of
from tests.support.staged.staging import Voice

FORMULA = "=cmd|1 "
MARKUP = "\"'><script>x</script><img src=x>"
HEADER = "X-Injected"
# The worst comes first, as short fields cut the rest off.
VOICE = Voice(
    FORMULA,
    f"{MARKUP}\r\n{HEADER}: 1\0\x0b\x1b\u202e😀\ufffe{{{{7*191}}}}{{% x %}}%s{{0}}"
    f"<font size=x>&x; ]]> אבג ../..\\ {'W' * 150}",
)

_WINDOWS_FORBIDS = re.compile(r'[\x00-\x1f<>:"\\|?*]')


def faults_in(answer):
    """Each way in which an answer treats that text as more than text."""
    response, body = answer.response, answer.body
    for name, value in response.headers.items():
        if name == HEADER or re.search(r"[\x00-\x1f]", value):
            yield f"the header {name}"
    kind = response.get("Content-Type", "")
    if answer.is_page and body.strip():
        yield from _faults_in_page(body)
    elif kind.startswith("text/csv"):
        cells = (cell for row in csv.reader(io.StringIO(body.decode())) for cell in row)
        yield from (f"the formula {cell}" for cell in cells if cell.startswith(FORMULA))
    elif body and "json" not in kind and "openapi" not in kind:
        if not response.get("Content-Disposition", "").startswith("attachment"):
            yield "a file that is no attachment"
        if response.get("X-Content-Type-Options") != "nosniff":
            yield "a file that a browser may sniff"
        for name, data in parts_of(body):
            yield from _faults_in_part(name, data)


def _faults_in_page(body):
    """Charts are inline SVG, so this covers them too."""
    for element in html.fromstring(body).iter(etree.Element):
        if element.tag == "script" and not element.get("src"):
            yield "an inline script"
        if element.tag == "font" or element.get("src") == "x":
            yield f"<{element.tag}> in <{element.getparent().tag}>"


def _faults_in_part(name, data):
    path = PurePosixPath(name)
    too_long = any(len(part.encode()) > 255 for part in path.parts)
    if path.is_absolute() or ".." in path.parts or too_long or _WINDOWS_FORBIDS.search(name):
        yield f"the name {name!r}"
    if path.suffix in (".xml", ".rels"):
        for element in etree.fromstring(data).iter(etree.Element):
            tag = etree.QName(element).localname
            code = re.sub(r'"(?:[^"]|"")*"', "", element.text or "")
            if tag in ("script", "img") or (tag == "f" and "cmd|" in code):
                yield f"<{tag}> in {name}"
