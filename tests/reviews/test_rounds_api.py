from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import actuary_of, api_as, as_form_files, draft, sent
from tests.support.application.rounds import INITIAL, REVISED


def caller(person, root):
    client = api_as(person)

    def call(method, route, data=None, status=200, format="json"):
        url = route if route.startswith("/") else root + route
        response = getattr(client, method)(url, data, format=format)
        assert response.status_code == status, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response

    return call


def test_a_whole_round_through_the_api(reviewer):
    initial = sent(INITIAL)
    root = f"/api/v1/filings/{initial.filing_id}/"
    department, issuer = caller(reviewer, root), caller(actuary_of(INITIAL), root)

    proposed = department("get", "submissions/1/letter/")
    issuer("get", "submissions/1/letter/", status=403)
    letter = department("post", "submissions/1/letter/")
    drafted = [each["objection"] for each in letter["exchanges"]]
    assert [each["text"] for each in drafted] == [each["text"] for each in proposed]
    drafted.sort(key=lambda each: "$534.20" not in each["text"])
    for each in drafted[1:]:
        department("delete", f"rounds/1/objections/{each['id']}/?version=0", status=204)

    words = {"topic": "Networks", "title": "Contracts", "text": "List them."}
    question = department("post", "/api/v1/questions/", words, 201)
    issuer("get", "/api/v1/questions/", status=403)
    department("put", f"/api/v1/questions/{question['id']}/", question | {"text": "List all."})
    department("put", f"/api/v1/questions/{question['id']}/", question, 409)
    (asked,) = department(
        "post", "submissions/1/letter/questions/", {"questions": [question["id"]]}, 201
    )
    own = department("post", "submissions/1/letter/objections/", {"text": "Why?"}, 201)
    edit = {"version": 0, "title": "Profit", "text": "Why so much?"}
    department("put", f"rounds/1/objections/{own['id']}/", edit)
    department("put", f"rounds/1/objections/{own['id']}/", edit | {"text": "Stale"}, 409)
    assert (
        department("post", f"rounds/1/objections/{own['id']}/move/", {"number": 2})["number"] == 2
    )
    department("put", "rounds/1/", {"version": 0, "introduction": "", "only_drivers": ["profit"]})
    assert issuer("get", "rounds/")["results"] == []
    department("post", "rounds/1/send/", {"seen": letter["fingerprint"]}, 409)
    assert department("post", "rounds/1/send/")["state"] == "awaiting answers"
    department("post", "rounds/1/send/", status=409)

    for each in (drafted[0], own, asked):
        issuer("put", f"rounds/1/objections/{each['id']}/answer/", {"version": 0, "text": "Done."})
    files = as_form_files([Upload("exhibit.txt", b"An exhibit")])
    (file,) = issuer(
        "post", f"rounds/1/objections/{own['id']}/attachments/", files, 201, "multipart"
    )
    draft(REVISED, initial.filing)
    issuer("put", "submissions/2/disclosures/profit/", {"version": 0, "objection_id": own["id"]})
    assert issuer("post", "rounds/1/answers/send/", {"revision": 2})["revision"] == 2

    first, second, _ = department("get", "rounds/1/")["exchanges"]
    assert {each["state"] for each in first["standing"]} == {"gone"}
    assert (second["response"]["text"], second["attachments"]) == ("Done.", [file])
    assert department("get", f"rounds/1/attachments/{file['id']}/").getvalue() == b"An exhibit"
    changed = {each["driver"]: each for each in department("get", "submissions/2/disclosures/")}
    assert (changed["profit"]["unexplained"], changed["profit"]["barred_by"]) == ([], None)
    assert changed["trend"]["unexplained"]
    assert changed["trend"]["barred_by"] == 1

    resolved = department("post", f"rounds/1/objections/{own['id']}/resolve/", {"note": "Thanks."})
    assert resolved["resolution"] == "resolved"
    assert department("post", f"rounds/1/objections/{own['id']}/reopen/")["resolution"] == ""
    assert department("post", f"rounds/1/objections/{own['id']}/follow-up/")["follows"] == own["id"]
    department("post", "rounds/2/update/")
    department("delete", "rounds/2/", status=204)
    department("get", "rounds/2/", status=404)
