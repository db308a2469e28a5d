"""For each row of the matrix, a request that would succeed if its sender were allowed.

A denial of a request that was bound to fail anyway would prove nothing.
"""

from filings.printed import figures_in, printout_of
from ratecalc.reading.intake.uploads import Upload
from reviews.findings.indication import worked_out
from reviews.models.public_record import PublicVersion
from reviews.services.letters import fingerprint
from tests.support.application.decisions import in_days
from tests.support.engine.relabelled import blank_exhibits
from tests.support.staged.staging import OURS, YEAR, override

WORDS = "Some words"
FILE = Upload("more.txt", b"More")

# Where the route's usual scene, or its usual document, would refuse the move.
_SCENES = {
    "GET draft": "reviewing",
    "POST standard-questions": "revising",
    "PUT api:standard-questions": "revising",
    "POST remark#explain": "revising",
    "POST clock#ask_for_time": "stalled",
    "POST clock#extend_answers": "answering",
    "POST clock#decline_time": "answering",
    "POST decision#reopen": "decided",
    "POST decision#determine": "decided",
    "POST decision#mark_sent": "decided",
    "POST decision#revoke": "decided",
    "POST decision#undo_load": "decided",
    "POST begin-letter": "answering",
    "POST api:next-round": "answering",
    "PUT api:filing": "begun",
    "DELETE api:document": "revising",
    "DELETE api:submission": "revising",
    "PUT api:round": "drafting",
    "DELETE api:round": "drafting",
    "DELETE api:attachment": "answering",
}
_DOCUMENTS = {
    "POST public-move#notice": "memorandum",
    "POST public-move#unclaim": "memorandum",
    "DELETE api:trade-secret-claim": "memorandum",
    "POST public-move#take-down": "cover letter",
    "DELETE api:document-release": "cover letter",
}


def scene_for(world, row):
    return _SCENES.get(str(row)) or world.scene_of(row.route)


def url_for(world, row, scene=None, **instead):
    scene = scene or scene_for(world, row)
    if kind := _DOCUMENTS.get(str(row)):
        instead = {"document": world.rows[scene][kind]} | instead
    if row.move == "undo_load":
        instead = {"filing": world.rows[scene]["loaded filing"]} | instead
    url = world.url(row.route, scene, **instead)
    return f"{url}?version=0" if url and str(row) == "DELETE api:objection" else url


def body_for(world, bodies, row):
    """An API route takes the body of the page of its name, unless it has one of its own."""
    if row.method in ("GET", "DELETE"):
        return None
    names = (f"{row.route}#{row.move}", row.route, row.route.removeprefix("api:"))
    body = next((bodies[name] for name in names if name in bodies), {})
    return {"move": row.move, **body} if row.move else body


def bodies_in(world):
    rows, reviewer = world.rows["reviewing"], world.people["reviewer"]
    revision, _ = world.scenes["revising"]
    submission, draft_letter = world.scenes["drafting"]
    asked = list(world.scenes["answering"][1].objections.values_list("number", flat=True))
    overrides = override(submission)
    line = worked_out(world.scenes["reviewing"][0]).lines[0].line
    ((lever, value),) = overrides.items()
    unreleased = {"sha256": PublicVersion.objects.filter(filing=rows["filing"]).last().sha256}
    text, reason = {"text": WORDS}, {"reason": WORDS}
    later, much_later = (reason | {"until": in_days(days)} for days in (90, 330))
    verdict = {"outcome": "disapproved", "reasons": WORDS}
    details = {"market": "individual", "effective_date": f"{YEAR + 2}-01-01", "serff_number": WORDS}
    question = text | {"topic": WORDS, "title": WORDS}
    objection = text | {"title": WORDS, "version": 0}
    opening = {"version": draft_letter.version, "introduction": WORDS, "only_drivers": ["trend"]}
    token, password = {"name": WORDS, "days": 7}, "a long, new password"
    release = {"stage": "proposed", "when": "later", "at": f"{in_days(20)}T09:00"}
    mapping = {"place": "pa.t5.rows", "label": WORDS, "meaning": "ignore"}
    printout = printout_of(world.scenes["printed"][0].documents.get())
    figure = next(each.id for each in figures_in(printout) if each.in_doubt)
    part = {"kind": "cover-letter", "first": 1, "last": 5, "submission": 1}
    formset = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0}
    return {
        "document-print": {"right": figure},
        "api:document-print": {"figures": {figure: ""}},
        "confirm-rates": {"digest": printout.rates["digest"]},
        "correct-rate": {"plan": f"{OURS}PA0010001", "area": 1, "age": "21", "printed": "301.00"}
        | {"effective": f"{YEAR + 2}-01-01"},
        "document-split": formset | {f"form-0-{name}": value for name, value in part.items()},
        "api:document-split": {"parts": [part]},
        "public-filing": text | {"name": WORDS},
        "account_login": {"login": WORDS, "password": WORDS},
        "account_reset_password": {"email": reviewer.email},
        "invitation": {"first_name": WORDS, "chosen": password, "again": password},
        "tokens": token,
        "all-tokens": token | {"user": rows["people"]},
        "new-filing": {"files": FILE},
        "enter-filing": {"files": FILE, "carrier": rows["carriers"], "received_on": in_days(-3)},
        "new-batch": {"files": FILE, "received_on": in_days(-3)},
        "api:batches": {"files": FILE},
        "batch": {f"{rows['sorted']}-chosen": "on", f"{rows['sorted']}-received_on": in_days(-3)},
        "api:batch": {"filings": [{"id": rows["sorted"]}]},
        "upload": {"files": FILE},
        "api:submissions": {"files": FILE},
        "draft": details | {"carrier": rows["carriers"]},
        "api:filing": details | {"issuer_id": OURS},
        "api:filings": details | {"issuer_id": OURS},
        "labels": mapping | {"reach": "filing"},
        "api:label-mappings": mapping | {"reach": "filing", "filing": rows["filing"]},
        "blank-template": mapping | {"reach": "all"},
        "label-mappings": {"file": blank_exhibits()},
        "api:blank-templates": {"file": blank_exhibits()},
        "document-kind": {"kind": "memorandum"},
        "document-typed": {"average_change": "1.5%", "carrier": WORDS},
        "api:document-typed": {"figures": {"average_change": "1.5%"}},
        "remark#explain": text | {"findings": world.rows["revising"]["finding"]},
        "remark#assess": text | {"findings": rows["finding"], "verdict": "dismissed"},
        "api:finding-explanation": text,
        "api:finding-verdict": reason | {"verdict": "dismissed"},
        "disclose": reason
        | {
            "version": 0,
            "driver": world.rows["revising"]["driver"],
            "analysis": revision.analysis_id,
        },
        "factor": {"conclusion": "concern", "note": WORDS},
        "record": text,
        "api:notes": text,
        "what-if": {"action": "save", "name": WORDS, f"set-{lever}": value},
        "indication": text | {"line": line.id, "stance": "adopted"},
        "api:what-if": {"overrides": overrides},
        "api:scenarios": {"name": WORDS, "overrides": overrides},
        "new-question": question | {"version": 0},
        "question": question | {"version": 1},
        "api:questions": question,
        "edit-letter": opening,
        "letter-wording": {"version": draft_letter.version, "opening": WORDS, "closing": WORDS},
        "read-response": {"files": FILE},
        "record-answers": {"received_on": in_days(0)} | {f"answer-{n}": WORDS for n in asked},
        "api:record-answers": {"answers": [{"number": n, "text": WORDS} for n in asked]},
        "standard-questions": {"version": 0, "answer-membership": WORDS},
        "api:standard-questions": {"version": 0, "answers": {"membership": WORDS}},
        "year-lists": {"version": 0}
        | {f"{p}-{n}_FORMS": 0 for p in ("questions", "items") for n in ("TOTAL", "INITIAL")},
        "api:year-lists": {"version": 0, "questions": [text | {"title": WORDS}], "items": []},
        "api:round": opening,
        "send-letter": {"due_date": in_days(14), "seen": fingerprint(draft_letter)},
        "add-objection": objection,
        "edit-objection": objection,
        "api:objection": objection,
        "ask-questions": {"questions": [rows["questions"]]},
        "move-objection": {"number": 2},
        "remove-objection": {"version": 0},
        "resolve-objection": {"note": WORDS},
        "answer-objection": text | {"version": 1},
        "api:answer": text | {"version": 1},
        "attach-to-answer": {"files": FILE},
        "api:attachments": {"files": FILE},
        "clock": later,
        "clock#extend_review": much_later,
        "clock#withdraw": reason | {"understood": "on"},
        "clock#assign": {"reviewer": world.people["supervisor"].pk},
        "assign": {"reviewer": world.people["supervisor"].pk},
        "api:reviewer": {"reviewer": "supervisor"},
        "api:ask-for-time": later,
        "api:extend-answers": later,
        "api:extend-review": much_later,
        **dict.fromkeys(("api:decline-time", "api:withdraw", "api:reopen"), reason),
        **dict.fromkeys(("api:revoke", "api:undo-load"), reason),
        "decision": verdict | reason,
        "decision#determine": {"unreasonable": "True", "explanation": WORDS},
        "api:determination": {"unreasonable": True, "explanation": WORDS},
        "decision#mark_sent": {"sent_on": in_days(0)},
        "api:determination-sent": {"sent_on": in_days(0)},
        "year": {"final_on": f"{YEAR - 1}-10-01"},
        "bulletin": dict.fromkeys(("opening", "filing", "closing"), WORDS),
        "decision#revoke": reason | {"understood": "on"},
        "api:recommendation": verdict,
        "public-explanation": text,
        "public-move": text | unreleased,
        "public-move#supply": {"file": FILE},
        "api:public-version": {"file": FILE},
        "api:trade-secret-claim": reason,
        "api:document-release": unreleased,
        "release-market": release,
        "api:releases": release | {"plan_year": YEAR, "market": "individual"},
        "people": {"email": "new@test.example", "role": "reviewer"},
        "person": {"role": "reviewer"},
        "person#details": {"action": "details", "first_name": WORDS, "email": "other@test.example"},
        "person#invite": {"action": "invite"},
        "person#remove": {"action": "remove"},
        "require-two-factor": {"roles": ["actuary"]},
        "carriers": {"name": WORDS, "issuer_id": "00999"},
        "carrier": {"name": WORDS, "issuer_id": OURS},
        "edit-parameter": {"value": "45", "source": WORDS},
        "edit-parameter#reset": {"reset": ""},
        "history": {"folders": FILE},
        "api:quotes": {
            "county": "Lehigh",
            "date": f"{YEAR - 1}-01-01",
            "market": "individual",
            "members": [{"age": 40}],
        },
    }
