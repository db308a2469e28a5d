"""The terminal form of `ratedesk check`, made from its JSON."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator

from ratecalc.core.plain_json import Json
from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import PMPM, RATE_CHANGE, UNITS
from ratecalc.core.wording import about_dollars, counted, listing
from ratecalc.measures.catalogue import MEASURES
from ratecalc.measures.headlines import HEADLINES
from ratecalc.reading import kinds
from ratecalc.reading.packet import PART_NAMES
from ratecalc.report import extent
from ratecalc.rules.findings import Severity
from ratecalc.templates.vocabulary import MARKET_NAMES
from ratedesk.console.terminal import printable, table, wrapped

_SHOWN_CELLS = 4


def render(report: Json) -> str:
    parts = (_heading, _documents, _summary, _indication, _plans, _findings, _rules)
    return printable("\n\n".join(filter(None, ("\n".join(part(report)) for part in parts))))


def _heading(report: Json) -> Iterator[str]:
    filing = report["filing"]
    facts = (
        filing["issuer_id"] and f"HIOS {filing['issuer_id']}",
        filing["state"],
        MARKET_NAMES.get(filing["market"], filing["market"]),
        filing["plan_year"] and f"plan year {filing['plan_year']}",
    )
    yield from filter(None, (filing["carrier"], ", ".join(filter(None, facts))))
    yield wrapped(extent(report), 0)


def _documents(report: Json) -> Iterator[str]:
    yield "DOCUMENTS"
    for document in report["documents"]:
        kind = kinds.title(document["kind"], document["version"] or "")
        kind = "NOT READ" if document["error"] else kind
        yield f"  {', '.join(filter(None, (document['file'], document['printed'])))}: {kind}"
        if document["packet"]:
            yield from _parts(document["packet"])
        remarks = [document["error"], *document["notes"]]
        if document["tables_missing"]:
            remarks.append(f"Not found: {listing(document['tables_missing'], 20)}.")
        if rows := document["not_understood"]:
            places = listing(
                f"{row['sheet']} {row['cell']} ({row['text']})".lstrip() for row in rows
            )
            remarks.append(f"Not understood: {places}.")
        remarks += (
            f"Inferred: {row['sheet']} {row['cell']} ({row['text']}) is read as {row['read_as']}."
            for row in document["inferred"]
        )
        yield from (wrapped(remark, 6) for remark in remarks if remark)


def _parts(packet: Json) -> Iterator[str]:
    for part in packet["parts"]:
        remarks = (
            part["title"],
            f"submission {part['submission']}" * (len(packet["submissions"]) > 1),
            part["dated"],
            "redacted" * part["redacted"],
        )
        aside = ", ".join(filter(None, remarks))
        name = PART_NAMES[part["kind"]] + f" ({aside})" * bool(aside)
        yield wrapped(f"{packet['unit']}s {part['first']} to {part['last']}: {name}", 6, 8)
    for each in packet["quoted"]:
        yield f"      {each['label']}: {each['printed']}, at {packet['unit']} {each['place']}"


def _summary(report: Json) -> Iterator[str]:
    summary = report["summary"]
    rows = [
        (
            headline.label,
            headline.unit.show(report["filed"][name]),
            "not recomputed"
            if name in report["not_recomputed"]
            else headline.unit.show(summary[name]),
        )
        for name, headline in HEADLINES.items()
        if summary[name] is not None
    ]
    if rows:
        yield from table(("SUMMARY", "Filed", "Recomputed"), rows)
    quoted = [
        (measure.label, measure.unit.show(value))
        for name, measure in MEASURES.items()
        if name not in ("average_change", "lives")  # those are above
        and (value := report["measures"][name]) is not None
    ]
    crosswalk = report["crosswalk"]
    if crosswalk["average_change"] is not None and (
        crosswalk["members_moved"] or crosswalk["relabelled"]
    ):
        shown = "about " * crosswalk["estimated"] + RATE_CHANGE.show(crosswalk["average_change"])
        quoted.insert(0, ("Average change with mapped plans", shown))
    if quoted:
        yield from table(("MEASURES", "Filed"), quoted)
    yield f"  {counted(summary['plans'], 'plan')}, {counted(summary['rates'], 'rate')}"


def _indication(report: Json) -> Iterator[str]:
    indication = report.get("indication") or {}
    for part, heading in (("adjustments", "ADJUSTMENTS"), ("exposures", "EXPOSURE, NOT COUNTED")):
        rows = [
            (
                line["assumption"],
                *UNITS[line["unit"]].show_apart(line["filed"], line["supportable"]),
                decimal(line["points"], 2),
            )
            for line in indication.get(part, ())
        ]
        if rows:
            yield from table((heading, "Filed", "Instead", "Points"), rows)
        if rows and part == "adjustments":
            indicated = RATE_CHANGE.show(indication["average_rate_change"])
            yield f"  The indicated average change is {indicated}."


def _plans(report: Json) -> Iterator[str]:
    rows = [
        (
            f"{plan['id']}  {plan['metal'] or '':<12}  {textwrap.shorten(plan['name'], 32)}",
            PMPM.show(plan["filed_calibrated_rate"]),
            PMPM.show(plan["calibrated_rate"]),
            RATE_CHANGE.show(plan["filed_rate_change"]),
        )
        for plan in report["plans"]
    ]
    if rows:
        yield from table(("CALIBRATED RATES", "Filed", "Recomputed", "Change"), rows)


def _findings(report: Json) -> Iterator[str]:
    by_cause = defaultdict(list)
    for finding in report["findings"]:
        by_cause[finding["cause"]].append(finding)
    counts = Counter(group[0]["severity"] for group in by_cause.values())
    tally = listing(counted(counts[level], level) for level in Severity if counts[level])
    yield f"FINDINGS: {tally or 'none from the rules that ran'}"
    for number, group in enumerate(by_cause.values(), 1):
        yield ""
        yield wrapped(f"{number}. {group[0]['severity'].upper()}: {group[0]['title']}", 2)
        for finding in group:
            yield wrapped(f"[{finding['rule']}] {finding['message']}", 5)
            if effect := finding["effect"]:
                yield f"     Effect on the average rate: {percent(effect, 2, signed=True)}"
            if dollars := finding["dollars"]:
                yield f"     Premium in question: about {about_dollars(dollars)} a year"
        yield wrapped(" ".join(dict.fromkeys(finding["request"] for finding in group)), 5)
        cells = list(dict.fromkeys(tuple(c.values()) for f in group for c in f["cells"]))
        yield from (f"     > {', '.join(filter(None, cell))}" for cell in cells[:_SHOWN_CELLS])
        if len(cells) > _SHOWN_CELLS:
            yield f"     > and {counted(len(cells) - _SHOWN_CELLS, 'more cell')} (see --json)"


def _rules(report: Json) -> Iterator[str]:
    if passed := [rule for rule, status in report["rules"].items() if status == "passed"]:
        yield "PASSED"
        yield wrapped(", ".join(passed), 2)
    if report["not_run"]:
        yield "NOT RUN"
    for gap in report["not_run"]:
        yield wrapped(f"{gap['rule']}{' (in part)' * gap['in_part']}: {gap['reason']}", 2, 4)
