"""Where a memorandum speaks of each topic."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ratecalc.reading.prose.sentences import Sentence

TOPIC_WORDS = {
    topic: re.compile(words, re.IGNORECASE)
    for topic, words in {
        "experience": r"(?:experience|base) period (?:claims|premium)|completion|\bIBN[RP]",
        "trend": r"\btrends?\b",
        "morbidity": r"morbidity",
        "demographics": r"demographic",
        "plan_design": r"(?:benefit|plan design) changes?|changes? in benefits?",
        "network": r"\bnetwork",
        "other": r"\bother[”\"]? (?:adjustment|factor)|changes? in other",
        "credibility": r"credib",
        "manual": r"manual (?:rate|data|experience)|rate manual",
        "paid_to_allowed": r"paid[- ]to[- ]allowed",
        "risk_adjustment": r"risk (?:adjustment|transfer)(?! user| admin| fee)",
        "reinsurance": r"reinsurance",
        "exchange_fee": r"(?:exchange|marketplace) (?:user )?fee",
        "index_rate": r"index rate",
        "admin": r"administrati(?:on|ve (?:expense|cost))",
        "quality": r"quality improvement",
        "taxes": r"taxes (?:and|&) fees",
        "profit": r"\bprofit\b|contingency|contribution to surplus",
        "mlr": r"\bMLR\b(?! rebate)|(?:projected|federal)[\w ]{0,20} loss ratio",
        "csr": r"\bCSRs?\b|cost[- ]sharing reduction",
        "catastrophic": r"^catastrophic plans?\b"
        r"|catastrophic.{0,80}(?:adjustment|factor|eligib)|(?:adjust|eligib).{0,80}catastrophic",
        "induced_demand": r"induced (?:demand|utilization)|benefit richness",
        "calibration": r"calibration",
        "areas": r"(?:geographic|area)(?: rating)? factors?",
        "tobacco": r"tobacco (?:factor|load|surcharge)",
        "membership": r"membership|projected (?:member months|enrollment)",
        "variation": r"var(?:y|ies|iations?) (?:by|in) (?:plan|metal|rate change)",
        "components": r"components of (?:the )?(?:rate )?change|(?:key|primary) drivers",
    }.items()
}
LONGEST_PASSAGE = 700
_CERTIFICATION = re.compile(r"certif|opinion|contents", re.IGNORECASE)
_FIGURE = re.compile(r"\d%|\$\d|\d\.\d")
_CONTENTS_ENTRY = re.compile(r"\.{4}|…")
_WORD = re.compile(r"\b[A-Za-z]{2,}\b")
_NUMBER = re.compile(r"\d[\d,.]*")
_OF_THE_PAST = re.compile(r"^(?:the )?(?:experience|base) period", re.IGNORECASE)


def passages(sentences: Sequence[Sentence]) -> Iterator[tuple[str, int, str]]:
    """Each topic that the memorandum treats, with its passage's offset and words."""
    prose = [
        each
        for each in sentences
        if len(_WORD.findall(each.text)) > len(_NUMBER.findall(each.text))
        and not _CERTIFICATION.search(each.heading)
        and not _CONTENTS_ENTRY.search(each.text)
    ]
    of_the_past: set[int] = set()
    for heading, group in groupby(prose, key=lambda each: each.heading):
        section = list(group)
        if _OF_THE_PAST.match(heading) or _OF_THE_PAST.match(section[0].text):
            of_the_past |= {each.offset for each in section}
    for topic, words in TOPIC_WORDS.items():
        # The transfer has two sections, and it is the projected one that findings ask about.
        less = of_the_past if topic == "risk_adjustment" else set()
        scores = [min(_score(words, s), 1 if s.offset in less else 99) for s in prose]
        if best := max(scores, default=0):
            at = scores.index(best)
            yield topic, prose[at].offset, _opening(prose[at:])


def _score(words: re.Pattern[str], sentence: Sentence) -> int:
    """A heading on the topic counts most, then a sentence that opens with it, then a figure."""
    if words.search(sentence.heading):
        # The shorter the heading, the less else it is about.
        return 20 - min(len(sentence.heading.split()), 10)
    named = words.search(sentence.text)
    if not named:
        return 0
    return 1 + 2 * (named.start() < 25) + bool(_FIGURE.search(sentence.text))


def _opening(section: Sequence[Sentence]) -> str:
    """As far as the next heading."""
    text = section[0].text
    if len(text) > LONGEST_PASSAGE:
        return f"{text[:LONGEST_PASSAGE].rpartition(' ')[0]} …"
    for sentence in section[1:]:
        if sentence.heading != section[0].heading:
            break
        if len(text) + len(sentence.text) > LONGEST_PASSAGE:
            return f"{text} …"
        text += f" {sentence.text}"
    return text
