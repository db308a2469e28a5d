"""Identifiers and fixed terms of ACA filings, in their canonical spellings."""

import re
from functools import lru_cache

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.labels import fold

INDIVIDUAL, SMALL_GROUP = "individual", "small_group"
MARKET_NAMES = {INDIVIDUAL: "Individual", SMALL_GROUP: "Small group"}
METALS = ("Catastrophic", "Bronze", "Silver", "Gold", "Platinum")

BASE_AGE = "21"
AGE_BANDS = ("0-14", *map(str, range(15, 64)), "64 and over")
AGE_BANDS_BEFORE_2018 = ("0-20", *map(str, range(21, 65)), "65 and over")

PLAN_ID = re.compile(r"(?P<issuer>[0-9]{5})(?P<state>[A-Z]{2})[0-9]{7}")
_PLAN_VARIANT = re.compile(rf"({PLAN_ID.pattern})-?(?P<variant>0[0-6])")
SERFF_NUMBER = re.compile(r"[A-Z][A-Z0-9]{3}-G?[0-9]{9}")
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)


def market(text: str) -> str:
    folded = fold(text)
    if "smallgroup" in folded or folded.startswith("shop"):
        return SMALL_GROUP
    return INDIVIDUAL if folded.startswith("individual") else text


def yes(text: str) -> bool | None:
    """None where the text is neither a yes nor a no."""
    return _ANSWERS.get(fold(_whole(text)))


def issuer_id(text: str) -> str:
    # Excel drops the leading zero of an id that it takes for a number.
    return digits.zfill(5) if (digits := _whole(text)).isdigit() else text


def _whole(text: str) -> str:
    """Some programs export 21 as 21.0."""
    return re.sub(r"(?<=[0-9])\.0+$", "", text)


@lru_cache(maxsize=256)
def metal(text: str) -> str:
    """The metal level, or '' for none. Expanded bronze is bronze."""
    return next((name for name in METALS if fold(name) in fold(text)), "")


def plan_id(cell: Cell) -> str:
    """The standard component id, without any variant. A malformed id comes back as typed."""
    text = as_text(cell).upper()
    packed = text.replace(" ", "")
    if with_variant := _PLAN_VARIANT.fullmatch(packed):
        return with_variant[1]
    return packed if PLAN_ID.fullmatch(packed) else text


def variant(cell: Cell) -> str:
    """'01' of 82824GA0110028-01, or '' where the cell is no plan variant."""
    match = _PLAN_VARIANT.fullmatch(as_text(cell).upper().replace(" ", ""))
    return match["variant"] if match else ""


def rating_area(cell: Cell) -> int | None:
    match = re.fullmatch(r"(?:rating ?)?(?:area ?)?0*([1-9][0-9]?)", _whole(as_text(cell)).lower())
    return int(match[1]) if match else None


def rating_areas(text: str) -> list[int]:
    """The numbers in '6,7,9', 'Rating Areas 1 and 2' or '1-3'."""
    spans = re.findall(r"\b([0-9]{1,2})(?: ?(?:-|–|to|through) ?([0-9]{1,2}))?\b", text)
    return sorted({n for first, last in spans for n in range(int(first), int(last or first) + 1)})


def age_band(cell: Cell) -> str | None:
    """'0-14', '21' or '64 and over', from any usual way of writing them."""
    text = _whole(as_text(cell)).lower().replace(" ", "").replace("–", "-")
    if match := re.fullmatch(r"0(?:-|to)([0-9]{1,2})", text):
        return f"0-{match[1]}"
    if match := re.fullmatch(r"([0-9]{2})(?:\+|(?:and|&|or)(?:over|older|above|up))", text):
        return f"{match[1]} and over"
    return str(int(text)) if re.fullmatch(r"[0-9]{1,2}", text) else None


@lru_cache(maxsize=256)
def youngest(band: str) -> int:
    return int(re.split(r"[- ]", band)[0])
