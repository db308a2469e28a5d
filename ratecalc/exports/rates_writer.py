"""Rates as a workbook in the layout of the federal Rates Table Template."""

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from ratecalc.rating.rates import RateSet
from ratecalc.reading.intake import limits
from ratecalc.templates.vocabulary import PLAN_ID

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_HEADER_ROW = 11
_COLUMNS = {
    "Plan ID*": "Required: the plan's 14-character id",
    "Rating Area ID*": "Required: the rating area",
    "Tobacco*": "Required: whether tobacco use is rated",
    "Age*": "Required: the member's age",
    "Individual Rate*": "Required: the monthly premium",
    "Individual Tobacco Rate*": "Required where tobacco use is rated",
}


class TooManyRates(ValueError):
    pass


def write_rates(sets: Iterable[RateSet], *, shared_strings: bool = False) -> bytes:
    """An .xlsx file with a sheet for each period. Raises TooManyRates past what can be read back.

    The template has room for one issuer. With several, that cell stays empty, and each plan id
    says whose the rate is. Rows are written in constant memory, unless `shared_strings` asks
    for text to be stored as Excel stores it.
    """
    ordered = sorted(sets, key=lambda each: each[:4])
    if (count := sum(len(each.ages) for each in ordered)) > limits.RATES:
        raise TooManyRates(
            f"These are {count:,} rates; one workbook holds at most {limits.RATES:,}. "
            "Ask for fewer, or for CSV."
        )
    periods: dict[tuple[date, date], list[RateSet]] = defaultdict(list)
    for each in ordered:
        periods[each.effective, each.expiration].append(each)
    issuers = {match["issuer"] if (match := PLAN_ID.match(s.plan)) else "" for s in ordered}
    issuer = issuers.pop() if len(issuers) == 1 else ""

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"constant_memory": not shared_strings}) as book:
        # With no clock in it, the same rates give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True})
        for number, period in enumerate(sorted(periods) or [None], 1):
            sheet = book.add_worksheet("Rate Table" if number == 1 else f"Rate Table ({number})")
            sheet.set_column(0, len(_COLUMNS) - 1, 30)
            sheet.freeze_panes(_HEADER_ROW + 1, 0)
            sheet.ignore_errors({"number_stored_as_text": "A:F"})
            sheet.write_string(0, 0, "Rates Table Template", bold)
            for row, (label, text) in enumerate(_heading(issuer, period).items(), 5):
                sheet.write_string(row, 0, label, bold)
                if text:
                    sheet.write_string(row, 1, text)
            sheet.write_row(_HEADER_ROW, 0, list(_COLUMNS), bold)
            sheet.write_row(_HEADER_ROW + 1, 0, list(_COLUMNS.values()))
            _write_rows(sheet, periods[period] if period else [])
    return saved.getvalue()


def tobacco_preference(rates: RateSet) -> str:
    return "Tobacco User/Non-Tobacco User" if rates.tobacco else "No Preference"


def _heading(issuer: str, period: tuple[date, date] | None) -> dict[str, str]:
    start, end = [f"{day.month}/{day.day}/{day.year}" for day in period] if period else ["", ""]
    return {
        "HIOS Issuer ID*": issuer,
        "Federal TIN*": "",
        "Rate Effective Date*": start,
        "Rate Expiration Date*": end,
        "Rating Method*": "Age-Based Rates",
    }


def _write_rows(sheet: Worksheet, sets: Sequence[RateSet]) -> None:
    # Always `write_string`: `write` would take a plan id that starts with "=" for a formula.
    write, row = sheet.write_string, _HEADER_ROW + 2
    for each in sets:
        area = f"Rating Area {each.area}"
        preference = tobacco_preference(each)
        for position, age in enumerate(each.ages):
            write(row, 0, each.plan)
            write(row, 1, area)
            write(row, 2, preference)
            write(row, 3, age)
            write(row, 4, f"{each.non_tobacco[position] / 100:.2f}")
            if each.tobacco:
                write(row, 5, f"{each.tobacco[position] / 100:.2f}")
            row += 1
