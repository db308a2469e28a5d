"""Whose filing a packet is, and what it asks for, from anywhere in its text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.packet import Quoted
from ratecalc.reading.packets.lines import PacketLine
from ratecalc.reading.prose.letter import statements
from ratecalc.reading.prose.parts import Text
from ratecalc.templates import field_of
from ratecalc.templates.identity import FACT_OF, Fact
from ratecalc.templates.vocabulary import PLAN_ID, SERFF_NUMBER, market

# A packet also names its form filing, its binder and earlier years' filings.
_OWN_NUMBER = re.compile(
    r"(?i:(?<!form filing )(?<!form )(?<!binder )(?<!prior )"
    r"(?:serff tracking|serff id|rate filing serff|filing id|serff tr num|department id"
    r"|submission tracking)"
    rf"(?: ?(?:#|no\.|number))?)[:\s]{{0,9}}({SERFF_NUMBER.pattern})\b"
)

_SERFF_SHEET = 5000
_BULLET = re.compile("[\ue000-\uf8ff]")
_PERCENT = r"(?P<value>-?\d{1,3}(?:\.\d{1,3})?%)"
_QUOTED = {
    name: re.compile(
        rf"(?i){words}(?: \(\w+\))?(?: selection| assumption)?(?: of| is|:) {_PERCENT}"
        rf"|{_PERCENT.replace('value', 'before')} {words}"
    )
    for name, words in {
        "Rate increase": r"(?:average )?(?:rate )?increase",
        "Trend": r"(?:annual )?trend",
        "Paid to allowed ratio": r"paid[ -]to[ -]allowed ratio",
        "Loss ratio": r"(?:medical )?loss ratio",
    }.items()
}


def quoted_in(lines: Iterable[PacketLine], paged: bool) -> list[Quoted]:
    """The first mention of each. It is all that the earliest packets print."""
    found: dict[str, Quoted] = {}
    for line in lines:
        for name, pattern in _QUOTED.items():
            if name not in found and "%" in line.text and (match := pattern.search(line.text)):
                place = line.page if paged else line.number
                found[name] = Quoted(name, match["value"] or match["before"], place)
    return list(found.values())


def _on_serff_sheet(text: str) -> Iterator[tuple[Fact, str]]:
    if company := re.search(r"Filing Company:\s*([^\n\t]{3,100}?)\s*(?:TOI/|\t|$)", text, re.M):
        yield "carrier", company[1]
    if kind := re.search(r"TOI:[^\n]*?\b(Individual|Small Group)\b", text):
        yield "market", str(market(kind[1]))
    requested = re.search(r"Implementation\s+Date\s+Requested:\s*([\d/]{8,10})", text)
    if day := requested and parse_date(requested[1]):
        yield "effective_date", str(day)


def identity_in(whole: str, documents: list[str]) -> dict[Fact, str]:
    """`documents` are the texts of its letters and memoranda. The first to state a fact counts."""
    found: dict[Fact, str] = {}
    if numbers := Counter(_OWN_NUMBER.findall(whole)):
        found["serff_number"] = numbers.most_common(1)[0][0]
    for document in documents:
        text = Text("", [_BULLET.sub("-", document[:8000])])
        for figure in statements(text, text.whole):
            if fact := FACT_OF.get(field_of(figure.key)):
                found.setdefault(fact, str(figure.value))
    for fact, value in _on_serff_sheet(whole[:_SERFF_SHEET]):
        found.setdefault(fact, value)
    if plans := Counter(PLAN_ID.findall(whole)):
        issuer, state = plans.most_common(1)[0][0]
        found.setdefault("issuer_id", issuer)
        found.setdefault("state", state)
    if re.search(r"(?i)pennsylvania insurance department|commonwealth of pennsylvania", whole):
        found.setdefault("state", "PA")
    return found
