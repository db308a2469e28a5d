"""The figures that a memorandum's sentence surely states of this filing.

A figure is taken only where every word from the start of its name to the end of its clause is
known. So "the pharmacy trend is 9%", "trend was 6%" and "trend is 2% higher" are left unread.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.units import FACTOR, PMPM
from ratecalc.reading.intake.values import parse_number, printed_precision
from ratecalc.reading.memoranda import QUOTED
from ratecalc.reading.prose.sentences import Sentence


class Quotation(NamedTuple):
    name: str
    value: float
    precision: float


def _pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.ASCII)


_LONGEST = 700
_PERCENT = r"(?:\(\d{1,3}(?:\.\d{1,4})?(?:%\)|\)%)|[-+]?\d{0,3}\.?\d{1,4} ?(?:%|percent\b))"
_MONEY = r"\$ ?(?:\d,)?\d{2,4}(?:\.\d\d)?(?![\d,]\d|\.?\d)"
_FACTOR = r"[01]\.\d{1,6}(?! ?[\d%])"
_FALL = r"decreas\w+|reduc\w+|falls?|drops?"
_CHANGE = r"(?:change|increase|decrease|reduction)s?(?:/\(?decrease\)?)?"
_ASKED = r"(?: (?:requested|proposed))?"
_ADJUSTMENT = r"(?: (?:adjustment factor|adjustment|factor))"
_SHARE = r"(?: (?:load|provision|ratio))?"
_NAMES = {
    "average_change": rf"(?:average|overall|aggregate|composite)(?: annual)?{_ASKED}(?: premium)? "
    rf"rate {_CHANGE}{_ASKED}|(?:proposed|requested) rate {_CHANGE}",
    "market_adjusted_index_rate": r"market[- ](?:wide )?adjusted index rate|MAIR",
    "index_rate": r"index rate",
    "annual_trend": r"(?:pricing |allowed )?(?:claims? )?trend(?: rate| assumption)?",
    "morbidity": rf"morbidity{_ADJUSTMENT}|changes? in morbidity{_ADJUSTMENT}?",
    "demographics": rf"(?:demographic (?:shift|change|adjustment)|changes? in demographics)"
    rf"{_ADJUSTMENT}?",
    "plan_design": rf"(?:plan design changes?|changes? in benefits){_ADJUSTMENT}?",
    "network": rf"changes? in network{_ADJUSTMENT}?",
    "other": rf"change in other{_ADJUSTMENT}?|[“\"]?other[”\"]?{_ADJUSTMENT}",
    "paid_to_allowed": r"paid[- ]to[- ]allowed (?:ratio|factor)",
    "admin": rf"administrative (?:expense|cost)s?{_SHARE}|administration",
    "taxes": rf"taxes (?:and|&) fees{_SHARE}",
    "profit": rf"profit(?:(?:/| and | & )(?:contingency|risk))?(?: margin)?{_SHARE}"
    r"|contribution to surplus",
    "retention": r"total retention",
    "federal_mlr": r"(?:federal|projected(?: period| federal)?) (?:MLR|(?:medical )?loss ratio)"
    r"(?: \(MLR\))?",
}
_QUALIFIERS = (
    r"(?:(?:projected|proposed|requested|overall|total|annual|annualized|composite|aggregate"
    r"|weighted|average|resulting|final|assumed|selected|prescribed|20\d\d) ){0,4}"
)
_CITED = r"(?:tables?|cells?|columns?|worksheets?|exhibits?|sections?|lines?) [\w.]{1,5}"
_DOCUMENT = r"the (?:URRT|PA Actuarial Memorandum (?:Rate )?Exhibits|(?:supporting )?exhibits)"
_OURS = (
    r"(?:(?:plan|calendar) year )?20\d\d|this filing|the (?:projection|rating) period"
    r"|(?:the )?rate development|pricing|(?:the|these) rates|all plans|the single risk pool"
)
_PLACE = (
    rf"(?:,? (?:as )?(?:shown|displayed|calculated|used|applied|assumed|included)"
    rf"|,? (?:(?:in|for|of|on|per|across) )?(?:{_CITED}|{_DOCUMENT})"
    rf"| (?:in|for|of|across) (?:{_OURS})| PMPM| \({_CITED}\)"
    r"|,? (?:using|under) the federal[\w -]{0,90}?(?=,| is )){0,7}+"
)
_LINK = r"(?P<link>,? (?:is|are|will be|equals|takes?)|:| =| of|)(?: (?:approximately|about))? ?"
_DIRECTION = rf"(?: (?:rate )?(?P<direction>{_FALL}|increase))?"
_CLAUSE_END = (
    r"(?: (?:of (?:the )?premiums?|PMPM|per member per month|a year|per year|annually|on average)"
    rf"| \([-$\d.,() to]{{2,24}}(?: PMPM)?\))*+{_PLACE}"
    r"(?=$|[.;](?!\d)|,(?! (?:for|on|in|of(?! which)|before|after|net|plus|depending|and [-\d])\b)"
    r"| and (?![-\d$])| (?:compared|versus|gives?)\b"
    r"| (?:is|are|was|has been|have been) (?:used|applied|displayed|shown|included|assumed)"
    rf"{_PLACE}(?:$|[.;,]| and ))"
)
_OPENING = _pattern(r"(?:^|[,;:] |(?:^|\s)(?:the|an?|our|its|and|\w+['’]s) )$")


def _value_of(name: str) -> str:
    unit = QUOTED[name][1]
    if name == "paid_to_allowed":
        return f"{_FACTOR}|{_PERCENT}"
    return _MONEY if unit is PMPM else _FACTOR if unit is FACTOR else _PERCENT


_NAMED = [
    (
        name,
        _pattern(
            rf"(?<![\w-]){_QUALIFIERS}(?P<words>{words}){_PLACE}{_LINK}"
            rf"(?:an? (?P<noun>{_FALL}|increase) of )?(?<=[ :=])(?P<value>{_value_of(name)})"
            rf"{_DIRECTION}{_CLAUSE_END}"
        ),
    )
    for name, words in _NAMES.items()
]
_MOVED = [
    (
        name,
        _pattern(
            rf"^(?:the |our )?{_QUALIFIERS}(?:{_NAMES[name]})(?: for this (?:company|filing))?"
            r"(?: will| has| have)? (?:increase|decrease|rise|fall|rose|fell|change)[sdn]? from "
            rf"{_PERCENT} (?:in|for) 20\d\d to (?P<value>{_PERCENT}) (?:in|for) (?P<year>20\d\d)\b"
        ),
    )
    for name in ("annual_trend", "admin", "taxes", "profit", "retention")
]
_MORBIDITY_LOAD = _pattern(
    rf"^an? (?P<value>{_PERCENT}) (?P<way>increase|decrease) in morbidity "
    r"(?:is|has been) (?:applied|assumed)(?: in (?:the|this) filing)?(?:\.|$| to account)"
)
_IN_WORDS = [
    _pattern(pattern + _CLAUSE_END)
    for pattern in (
        rf"\brates (?:will )?(?P<words>{_FALL}|rise|increase) by (?P<value>{_PERCENT}) on average"
        r"(?: for [\d,]{1,9} (?:covered lives|members))?",
        rf"(?:average|aggregate|overall)(?: annual)? (?P<value>{_PERCENT}) "
        rf"rate (?P<words>{_CHANGE})",
    )
]
_RANGE = _pattern(
    rf"(?:range of{_ASKED} rate (?P<words>{_CHANGE}){_ASKED}{_PLACE}(?P<link>:| is|)"
    rf"|{_QUALIFIERS}(?:rate (?P<noun>{_CHANGE})(?: by plan)?|(?<=, and )plans) (?:range|vary))"
    rf" ?(?:from |between )?(?P<low>{_PERCENT})(?: (?:to|and|through) )(?P<high>{_PERCENT})"
    rf"{_CLAUSE_END}"
)
_EARLIER = (
    r"last|prior|previous\w*|initial\w*|original\w*|approved|historical\w*|history|past|actual"
    r"|current(?:ly)?|experience|base period|BEP|manual"
)
_ANOTHER_FIGURE = _pattern(
    rf"\b(?:{_EARLIER}|if|would|could|were|absent|assuming|should|excluding|without(?! the credib)"
    r"|before|example|illustrat\w+|scenario|alternat\w+|bronze|silver|gold|platinum|catastrophic"
    r"|quarter\w*|[1-4]Q\w*|Q[1-4]|areas?|inpatient|outpatient|professional|pharmacy|drugs?|Rx"
    r"|capitation|utilization|unit cost|leverag\w+|dental|vision|reinsurance tables?|continuance"
    r"|affiliat\w+|statewide|national\w*|industry|benchmark|competitors?|large group|drivers?"
    r"|due to|attributable|impact|contribut(?:es|ed)|points?|minimum|maximum|threshold|standard"
    r"|products?|for (?:the |our )?[HPE][MP]O|for plan (?!year))\b|\b\d{5}[A-Z]{2}\d{3}"
)
_ANOTHER_HEADING = _pattern(rf"\b(?:{_EARLIER}|quarter\w*|scenario|example|reinsurance)\b")
_OUR_HEADING = _pattern(r"\b(?:proposed|projected|projection|requested)\b")
_YEAR = re.compile(r"(?<![\d$,.])20\d\d(?![\d%]|[.,]\d)")
_CONTRAST = _pattern(r";|,? \(?(?:compared|versus|up from|down from|against|which|while)\b")


def quotations(sentence: Sentence, plan_year: int | None) -> Iterator[Quotation]:
    text = sentence.text
    if len(text) > _LONGEST or not re.search(r"[%$]|\d\.\d|percent", text):
        return
    for name, pattern in _NAMED:
        for match in pattern.finditer(text):
            if not match["link"] and match[0].lower().startswith("trend"):
                continue  # a table's row, which as often gives what trend adds to the rate change
            if _OPENING.search(text[: match.start()]) and _is_ours(sentence, match, plan_year):
                yield from _figure(name, match, "value")
    for name, pattern in _MOVED:
        if (found := pattern.match(text)) and int(found["year"]) == plan_year:
            yield from _figure(name, found, "value")
    if (found := _MORBIDITY_LOAD.match(text)) and _is_ours(sentence, found, plan_year):
        sign = 1 if found["way"].lower() == "increase" else -1
        for load in _figure("morbidity", found, "value"):
            yield load._replace(value=round(1 + sign * abs(load.value), 6))
    for pattern in _IN_WORDS:
        if (found := pattern.search(text)) and _is_ours(sentence, found, plan_year):
            yield from _figure("average_change", found, "value")
    found = _RANGE.search(text)
    if found and _OPENING.search(text[: found.start()]) and _is_ours(sentence, found, plan_year):
        ends = [each for end in ("low", "high") for each in _figure("lowest_change", found, end)]
        if len(ends) == 2:
            low, high = sorted(ends)
            yield from (low, high._replace(name="highest_change"))


def _is_ours(sentence: Sentence, match: re.Match[str], plan_year: int | None) -> bool:
    """Not where the sentence, its list or its heading is of another year, or of some plans."""
    contrast = _CONTRAST.search(sentence.text, match.end())
    is_a_statement = (match.groupdict().get("link") or "").strip() != "of"
    scope = sentence.text[: contrast.start() if contrast and is_a_statement else None]
    context = f"{sentence.lead_in} {scope}"
    if _ANOTHER_FIGURE.search(context):
        return False
    if any(int(year) != plan_year for year in _YEAR.findall(context)):
        return False
    if _OUR_HEADING.search(match[0]):
        return True
    years = [int(year) for year in _YEAR.findall(sentence.heading)]
    if years and plan_year not in years:
        return False
    return bool(_OUR_HEADING.search(sentence.heading)) or not _ANOTHER_HEADING.search(
        sentence.heading
    )


def _figure(name: str, match: re.Match[str], group: str) -> Iterator[Quotation]:
    parts = match.groupdict()
    printed = parts[group].lower().replace("percent", "%").replace(" ", "")
    value = parse_number(printed)
    # With no verb or colon before them, brackets may be an aside and not a minus.
    if value is None or (printed.startswith("(") and parts.get("link") == ""):
        return
    said = " ".join(parts.get(word) or "" for word in ("words", "noun", "direction"))
    if name.endswith("_change"):
        if re.search(rf"(?<![/(])\b(?:{_FALL})", said, re.IGNORECASE):
            value = -abs(value) or 0.0
    elif parts.get("noun") or parts.get("direction"):
        return
    yield Quotation(name, value, printed_precision(printed))
