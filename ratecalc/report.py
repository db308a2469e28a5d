"""An analysis as JSON. This shape is a public contract: add to it, never change it."""

from collections.abc import Iterable
from dataclasses import replace

from ratecalc import ENGINE_VERSION
from ratecalc.analysis import AnalysisResult
from ratecalc.core.doubts import Doubt, InDoubt
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json, plain
from ratecalc.core.rounding import half_away
from ratecalc.core.units import COUNT, RATE_CHANGE, Unit
from ratecalc.core.wording import counted
from ratecalc.development.bundle import Bundle
from ratecalc.measures.catalogue import MEASURES
from ratecalc.measures.headlines import HEADLINES, as_filed
from ratecalc.measures.renewals import Renewal, Renewals
from ratecalc.rating.plans import Plan, offered_in_exhibits, offered_in_urrt
from ratecalc.reading import kinds
from ratecalc.reading.packet import Packet
from ratecalc.reading.prose.typed import TYPABLE
from ratecalc.reading.result import Reading
from ratecalc.rules.findings import Finding
from ratecalc.templates import field_of
from ratecalc.templates.letter import Letter
from ratecalc.templates.rates import RatesTable


def report(analysis: AnalysisResult) -> Json:
    bundle = analysis.bundle
    identity, development = bundle.identity, bundle.development
    return {
        "engine_version": ENGINE_VERSION,
        "filing": {
            "issuer_id": identity.issuer_id or None,
            "carrier": identity.carrier or None,
            "state": identity.state or None,
            "market": identity.market or None,
            "plan_year": identity.plan_year,
            "effective_date": plain(identity.effective_date),
            "serff_number": identity.serff_number or None,
        },
        "documents": [document_json(document) for document in bundle.documents],
        "labels": [each._asdict() for document in bundle.documents for each in document.mapped],
        "summary": {
            **{n: rounded(h.recomputed(development), h.unit) for n, h in HEADLINES.items()},
            "plans": len(bundle.plans),
            "rates": len(bundle.rates),
        },
        "filed": {n: rounded(h.filed(development), h.unit) for n, h in HEADLINES.items()},
        "not_recomputed": {
            n: doubt.reason for n, h in HEADLINES.items() if (doubt := h.doubt(development))
        }
        | _plans_in_doubt(bundle),
        "measures": {n: rounded(m.of(development), m.unit) for n, m in MEASURES.items()},
        "plans": [_plan_json(bundle, plan) for plan in bundle.plans],
        "crosswalk": crosswalk_json(Renewals.of(bundle, analysis.prior)),
        "rate_defects": rate_defects(bundle),
        "findings": [finding_json(finding) for finding in analysis.findings],
        "rules": {outcome.rule: outcome.status for outcome in analysis.outcomes},
        "not_run": [
            {"rule": outcome.rule, "reason": " ".join(outcome.not_run), "in_part": outcome.ran}
            for outcome in analysis.outcomes
            if outcome.not_run
        ],
    }


def extent(report: Json) -> str:
    """How much was read and how many checks ran, in two sentences. Few findings may mean little."""
    documents, rules = report["documents"], len(report["rules"])
    usable = [d for d in documents if not d["error"] and d["kind"] != kinds.SUPPORTING]
    workbooks = [d for d in usable if d["kind"] not in (kinds.PACKET, *kinds.PROSE)]
    # A packet is one file, whatever it prints.
    documents, read = ([d for d in each if not d.get("printed")] for each in (documents, usable))
    unread = sum(bool(d["error"]) for d in documents)
    found, missing, unknown = (
        sum(len(d[part]) for d in workbooks)
        for part in ("tables_found", "tables_missing", "not_understood")
    )
    kept = len(documents) - len(read) - unread
    files = [
        f"Read {len(read)} of {counted(len(documents), 'file')}"
        + (f", with {found} of {counted(found + missing, 'table')}" if workbooks else ""),
        unread and f"{counted(unread, 'file')} could not be read",
        kept and f"{counted(kept, 'file')} kept as supporting",
        unknown and f"{counted(unknown, 'row or column', 'rows or columns')} not understood",
    ]
    in_part = sum(gap["in_part"] for gap in report["not_run"])
    not_run = len(report["not_run"]) - in_part
    checks = [
        f"{rules - in_part - not_run} of {rules} checks ran in full",
        in_part and f"{in_part} in part",
        not_run and f"{not_run} could not be run",
    ]
    return " ".join(f"{'; '.join(str(p) for p in parts if p)}." for parts in (files, checks))


def _plans_in_doubt(bundle: Bundle) -> dict[str, str]:
    """Where it is not known which plans are ending, all of them are listed."""
    try:
        offered_in_exhibits(bundle.guarded().figures) or offered_in_urrt(bundle.guarded().figures)
    except InDoubt as stop:
        return {"plans": stop.doubt.reason}
    return {}


def document_json(document: Reading) -> Json:
    return {
        "file": document.file,
        "kind": document.kind,
        "version": document.version or None,
        "error": document.error or None,
        "notes": document.notes,
        "tables_found": document.tables_found,
        "tables_missing": document.tables_missing,
        "not_understood": [
            {"sheet": source.sheet, "cell": source.cell, "text": text}
            for source, text in document.not_understood
        ],
        "doubts": [doubt_json(doubt) for doubt in document.doubts],
        "inferred": [
            doubt_json(each.doubt) | {"meaning": each.meaning, "read_as": each.title}
            for each in document.inferred
            if each.reworded
        ],
        "unlisted": list(map(doubt_json, _unlisted_in_print(document))),
        "letter": _letter_json(document),
        "memorandum": _memorandum_json(document),
        "printed": document.printed or None,
        "unconfirmed": len(document.unconfirmed),
        "packet": _packet_json(document.packet) if document.packet else None,
    }


def _unlisted_in_print(document: Reading) -> Iterable[Doubt]:
    """Each once, where it is printed. A mapping would have its figures read."""
    places = {text: source for source, text in reversed(document.not_understood)}
    labels = {(each.place, each.text): each for each in document.unlisted if document.printed}
    for (_, text), doubt in labels.items():
        if text in places and not text.startswith("(no label"):
            reason = doubt.reason.rpartition(" at ")[0] + "."
            yield replace(doubt, source=places[text], reason=reason)


def _packet_json(packet: Packet) -> Json:
    def average(number: int) -> object:
        stated = (each.value(Letter.average_change.key()) for each in packet.readings[number])
        return next((value for value in stated if value is not None), None)

    return {
        "unit": packet.unit,
        "reviewed": packet.reviewed,
        "submissions": [
            {"number": number, "date": plain(day), "average_rate_change": average(number)}
            for number, day in packet.submissions.items()
        ],
        "parts": [{**part._asdict(), "dated": plain(part.dated)} for part in packet.parts],
        "quoted": [each._asdict() for each in packet.quoted],
        "questions": len(packet.exchanges),
    }


def doubt_json(doubt: Doubt) -> Json:
    return {
        "sheet": doubt.source.sheet,
        "cell": doubt.source.cell,
        "text": doubt.text,
        "reason": doubt.reason,
        "place": doubt.place or None,
        "guesses": list(doubt.guesses),
    }


def _letter_json(letter: Reading) -> Json | None:
    """Each figure of a cover letter: what was read and on which page, and what was typed in."""
    if letter.kind != kinds.COVER_LETTER or letter.error:
        return None

    def entry(key: Key) -> Json:
        figure = letter.figures.get(key)
        typed = figure if figure and figure.source.typed else None
        read = letter.typed_over.get(key) if typed else figure
        return {
            "read": plain(read.value) if read else None,
            "page": read.source.page if read else None,
            "typed": plain(typed.value) if typed else None,
            "disputed": key in letter.disputed,
        }

    return {name: entry(field.key()) for name, field in TYPABLE.items()}


def _memorandum_json(document: Reading) -> list[Json] | None:
    """Each statement that was read, with its page."""
    if document.kind != kinds.MEMORANDUM or document.error:
        return None
    said = (each for memorandum in document.memoranda for each in memorandum.statements)
    distinct = dict.fromkeys((each.name, each.value, each.source.page) for each in said)
    return [{"figure": name, "read": plain(value), "page": page} for name, value, page in distinct]


def finding_json(finding: Finding) -> Json:
    return {
        "rule": finding.rule,
        "severity": str(finding.severity),
        "title": finding.title,
        "message": finding.message,
        "request": finding.request,
        "filed": plain(finding.filed),
        "expected": plain(finding.expected),
        "unit": finding.unit.name,
        "effect": plain(finding.effect),
        "subject": finding.subject,
        "cause": finding.cause,
        "figure": str(finding.key) if finding.key else None,
        "cells": [cell._asdict() for cell in finding.cells],
        "dollars": finding.dollars,
        "impact": finding.impact,
        "clerical": finding.clerical,
        "passage": finding.passage
        and {"source": finding.passage.source._asdict(), "text": finding.passage.text},
    }


def rate_defects(bundle: Bundle) -> list[str]:
    """Why the rates table could not be served as it is."""
    unread = [f.source for f in bundle.figures if f.problem and field_of(f.key).table is RatesTable]
    unreadable = [f"A cell of the Rates Table cannot be read ({unread[0]})."] if unread else []
    table = bundle.document(kinds.RATES)
    if table and table.printed and not any(packet.rates_confirmed for packet in bundle.packets):
        unreadable.append(
            f"The rates were read from print ({table.file}, {table.printed}), and no supervisor "
            "has confirmed them."
        )
    return unreadable + bundle.rates.defects()


def _plan_json(bundle: Bundle, plan: Plan) -> Json:
    def value(key: Key | None, *, recomputed: bool = False) -> float | None:
        if key is None:
            return None
        graph = bundle.development
        recomputed = recomputed and not graph.doubt_behind(key)
        number = graph.recomputed(key) if recomputed else as_filed(graph, key)
        unit = field_of(key).unit
        return rounded(number, unit, 4 if unit.style != "money" and not unit.exact else 0)

    return {
        "id": plan.id,
        "name": plan.name,
        "metal": plan.metal or None,
        "plan_type": plan.plan_type or None,
        "on_exchange": plan.on_exchange,
        "metal_av": value(plan.metal_av),
        "lives": value(plan.lives),
        "calibrated_rate": value(plan.calibrated_rate, recomputed=True),
        "filed_calibrated_rate": value(plan.calibrated_rate),
        "rate_change": value(plan.rate_change, recomputed=True),
        "filed_rate_change": value(plan.rate_change),
    }


def crosswalk_json(renewals: Renewals) -> Json:
    crosswalk, average, moves = renewals.crosswalk, renewals.average_change, renewals.all
    moved = (each for each in moves if each.mapping.new not in ("", each.old.id))
    return {
        "filed": crosswalk.is_filed,
        "with_last_year": renewals.last_year is not None,
        "set_aside": crosswalk.set_aside or None,
        "average_change": rounded(average.value if average else None, RATE_CHANGE),
        "estimated": bool(average and average.estimated),
        "relabelled": len(crosswalk.relabelled),
        "members_moved": round(sum(each.members or 0 for each in moved)),
        "members_without_plan": round(sum(e.members or 0 for e in moves if e.goes_nowhere)),
        "members_unpriced": round(renewals.members_unpriced),
        "counties_left": [county.name for county in renewals.counties_left or ()],
        "plans": [_renewal_json(each, crosswalk.relabelled.get(each.old.id)) for each in moves],
    }


def _renewal_json(renewal: Renewal, twin: str | None) -> Json:
    mapping, change = renewal.mapping, renewal.change
    return {
        "old_id": mapping.old,
        "old_metal": renewal.old.metal or None,
        "new_id": mapping.new or None,
        "basis": str(mapping.basis),
        "counties": mapping.counties,
        "members": rounded(renewal.members, COUNT, 2 * renewal.apportioned),
        "apportioned": renewal.apportioned,
        "change": rounded(change.value if change else None, RATE_CHANGE),
        "estimated": bool(change and change.estimated),
        "relabelled": twin == mapping.new,
        "changes_metal": renewal.changes_metal,
        "cell": mapping.source._asdict() if mapping.source else None,
    }


def rounded(value: float | None, unit: Unit, least_decimals: int = 0) -> float | None:
    decimals = max(unit.decimals, least_decimals)
    if value is None:
        return None
    return half_away(value, decimals) if decimals else int(half_away(value))
