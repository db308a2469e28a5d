"""Reading a page as its user does."""

import html
import io
import re

import openpyxl


def words(response):
    """The text of a page, without its markup."""
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def link(response, text):
    """The address of the first link with exactly this text."""
    found = re.search(
        rf'<a [^>]*href="([^"]+)"[^>]*>{re.escape(html.escape(text))}<', response.text
    )
    assert found, f"no link reads {text}"
    return html.unescape(found[1])


def cells_of(response):
    """Every value in a downloaded workbook."""
    assert response["Content-Disposition"].startswith("attachment")
    book = openpyxl.load_workbook(io.BytesIO(response.getvalue()))
    return [value for sheet in book for row in sheet.values for value in row if value is not None]


def hidden(response, name):
    """The values of a page's hidden fields of this name."""
    found = re.findall(rf'<input type="hidden"[^>]* name="{name}" value="([^"]*)"', response.text)
    assert found, f"no hidden field is named {name}"
    return [html.unescape(each) for each in found]
