"""The templates' labels, as print cuts them short and a scan misspells them."""

import re
from collections import Counter
from functools import cache, lru_cache

from ratecalc.core.labels import Label, fold
from ratecalc.reading.packets.lines import Row
from ratecalc.templates import FIELDS
from ratecalc.templates.dimensions import CATEGORIES

_HEADERS = Label(
    "Age Band", "Actual Experience Data", "Manual Data", "Month-Year", "Network Name",
    "Total Single Risk Pool", "Annual Incurred Claims Range", "Utilization per 1,000",
    "Average Cost/Service", "After Credibility", "Projected Period Totals", "PMPM Amounts",
    "Experience Period Aggregate Amount", "Pop'l risk Morbidity", "Percentages",
)  # fmt: skip


_TALL_HEADERS = (
    "Estimated Cost Sharing (Member & HHS)",
    "Estimated Annual Cost Sharing (Member + HHS)",
    "Allowed Claims (Net of Prescription Drug Rebates)",
    "Estimated Reinsurance Recoveries",
    "HIOS Plan ID (Standard Component)",
    "Plan Type (HMO, POS, PPO, EPO, Indemnity, Other)",
    "Existing, Modified, New, Discontinued & Mapped, Discontinued & Not Mapped (E,M,N,DM,DNM) for",
    "Plan HIOS Plan ID (If Plan Discontinued & Mapped)",
    "Standard AV, Approach (1), Approach (2)",
    "Pricing AV (company-determined AV)",
    "Taxes & Fees (not including Exchange fees)",
    "Total Covered Lives Mapped into Plans",
    "Calibrated Plan Adjusted Index Rate PMPM",
    "Proposed Rate Change Compared to Prior 12 months",
    "Average (weighted by enrollment by rating area)",
    "Paid to Allowed Average Factor in Projection Period",
    "Projected Incurred Claims, before ACA rein & Risk Adj't, PMPM",
)
"""In a row that is too low for them, only their last lines are printed."""
_TITLES = (
    "Section I: Experience Period Data",
    "Section II: Projections",
    "Section II: Allowed Claims, PMPM basis",
    "Product-Plan Data Collection",
    "Rating Area Data Collection",
)
_SURE_LETTERS, _LETTERS_IN_A_HEADER, _LETTERS_TO_A_SLIP = 11, 8, 10


@cache
def _labels() -> list[Label]:
    return [_HEADERS, *CATEGORIES.values(), *(field.printed for field in FIELDS.values())]


@lru_cache(maxsize=8192)
def is_label(text: str) -> bool:
    folded = [fold(text)]
    return bool(folded[0]) and any(label.is_among(folded) for label in _labels())


def _letters(words: str) -> str:
    return re.sub(r"\d", "", fold(words))


def restored(row: Row) -> Row:
    """With its labels as the template has them. Each figure must still be confirmed."""
    tables = Counter(table for cell in row if cell.text for table in _tables_with(cell.text))
    table = next((table for table, count in tables.most_common(1) if count > 2), "")
    return [c._replace(text=_whole(c.text, table)) if c.text else c for c in row]


@lru_cache(maxsize=8192)
def _tables_with(text: str) -> frozenset[str]:
    if not is_label(text):
        return frozenset()
    return frozenset(field.table.id for field in FIELDS.values() if field.printed.matches(text))


@lru_cache(maxsize=4096)
def _whole(text: str, table: str) -> str:
    """A row that is too low prints a label's last lines, and a narrow cell its first letters.

    `table` is the id of the one whose header row it stands in.
    """
    part = _letters(text)
    if len(part) < (_LETTERS_IN_A_HEADER if table else _SURE_LETTERS) or text.endswith(":"):
        return text
    if table and table not in _tables_with(text):
        labels = (field.label for field in FIELDS.values() if field.table.id == table)
        own = [label for label in labels if _letters(label).endswith(part)]
        if len(own) == 1:
            return own[0]
    if is_label(text) and text.count(")") <= text.count("("):
        return text
    if tall := next((whole for whole in _TALL_HEADERS if _letters(whole).endswith(part)), None):
        return tall
    found = {
        whole: label
        for whole, label in _spelled_out().items()
        if whole.startswith(part) or whole.endswith(part)
    }
    is_sure = len(found) == 1 and len(part) > 0.6 * len(next(iter(found)))
    return next(iter(found.values())) if is_sure else text


@cache
def _spelled_out() -> dict[str, str]:
    return {_letters(field.label): field.label for field in FIELDS.values()}


@lru_cache(maxsize=4096)
def respelled(text: str) -> str:
    """The one label that it is a letter or so away from. Its digits must be the same."""
    folded = fold(text)
    slips = len(_letters(text)) // _LETTERS_TO_A_SLIP
    if not slips or len(text) > 150 or is_label(text) or folded in _spellings():
        return text
    from rapidfuzz import process
    from rapidfuzz.distance import Levenshtein

    near = process.extract(
        folded, list(_spellings()), scorer=Levenshtein.distance, score_cutoff=slips, limit=2
    )
    if not near or (len(near) > 1 and near[0][1] == near[1][1]):
        return text
    # A word more or less, such as "non", is another label.
    whole = near[0][0]
    is_slip = abs(len(whole) - len(folded)) < 2
    has_its_digits = re.findall(r"\d", whole) == re.findall(r"\d", folded)
    return _spellings()[whole] if is_slip and has_its_digits else text


@cache
def _spellings() -> dict[str, str]:
    texts = (text for label in _labels() for text in label.spellings if "..." not in text)
    return {fold(text): text for text in (*texts, *_TITLES)}
