"""What the Department does meanwhile, through the API and the pages.

Like a person, an errand repeats a request only where it got no answer and sees no result. So what
was acknowledged and then lost stays lost, and the audit finds it.
"""

import itertools
import threading
import time
import traceback

import requests

from tests.drill import fictional
from tests.support.engine.relabelled import AS_A_FACTOR
from tests.support.processes.pipeline import (
    Pipeline,
    csrf_field,
    loopback_session,
    multipart,
    signed_in,
)
from tests.support.processes.servers import wait_for

_PATIENCE = 900


class Errand:
    digit: int
    """Its issuer's id begins with it."""
    owed: dict[str, int]
    """What it must leave on record, by the names of `errand_audit.ROWS`. Of the rest, nothing."""

    def __init__(self, office, number):
        self.office, self.issuer = office, f"{self.digit}{number:04}"
        self.failure = ""

    def __str__(self):
        return f"{type(self).__name__} {self.issuer}"

    def do(self, request, is_done=lambda: False):
        """The answer; None where it was lost but the thing is done."""
        while (response := self._tried(request)) is None and not is_done():
            time.sleep(0.4)
        return response

    def _tried(self, request):
        try:
            response = request()
        except requests.RequestException:
            return None
        if response.status_code in (503, 507):
            return None
        assert response.ok, f"{response.url}: {response.status_code} {response.text[:300]}"
        return response

    def get(self, route):
        return self.do(lambda: self.office.reviewer.ask("GET", route)).json()

    def post(self, route, is_done=lambda: False, **body):
        return self.do(lambda: self.office.reviewer.ask("POST", route, **body), is_done)

    def page(self, path):
        return self.do(lambda: self.office.browse("GET", path)).text

    def until(self, condition, what):
        return wait_for(condition, what, _PATIENCE, every=0.4)

    def filings(self):
        return self.get(f"filings/?issuer={self.issuer}")["results"]

    def enter(self, files, year):
        """Begin a filing, upload, wait for the analysis, and enter it."""
        details = {"market": "individual", "effective_date": f"{year}-01-01"}
        details |= {"issuer_id": self.issuer, "carrier_name": f"Fictional {self.issuer}"}
        self.post("filings/", self.filings, json=details)
        (filing,) = (each["id"] for each in self.filings())
        route = f"filings/{filing}/submissions/"
        self.post(route, lambda: self.get(route)["results"], files=multipart(files))
        self.analysed(filing)
        self.post(f"{route}1/submit/", lambda: self.filings()[0]["latest_submission"], json={})
        return filing

    def analysed(self, filing):
        def finished():
            submissions = self.get(f"filings/{filing}/submissions/")["results"]
            last = max(submissions, key=lambda each: each["number"])
            assert last["job"]["status"] != "failed", last["job"]["failure"]
            return last["job"]["status"] == "done" and last

        return self.until(finished, "the analysis")

    def look_at(self, filing):
        """Its pages may have been prepared never, once or several times."""
        number = self.analysed(filing)["number"]
        assert self.issuer in self.page(f"/filings/{filing}/{number}/summary/")


class Packet(Errand):
    """A packet that prints six versions becomes six submissions."""

    digit = 1
    owed = {
        "filings": 1,
        "submissions": 6,
        "documents": 6,
        "analyses": 7,  # and the draft's
        "rates": 1,
        "printed objections": 1,
        "events": 3,  # carrier added, uploaded, entered
        "notifications": 1,
    }

    def run(self):
        self.look_at(self.enter({"packet.txt": fictional.packet(self.issuer, 2020, 6)}, 2020))


class BulkEntry(Errand):
    """A zip of two filings: workbooks, and a packet of two versions."""

    digit = 2
    owed = {
        "filings": 2,
        "submissions": 3,
        "documents": 5,
        "analyses": 4,
        "rates": 5,
        "printed objections": 1,
        "events": 5,
        "notifications": 2,
    }

    def run(self):
        files = fictional.in_folder("first", fictional.workbooks(self.issuer))
        files["second/packet.txt"] = fictional.packet(self.issuer, 2021, 2)
        upload = multipart({"filings.zip": fictional.zipped(files)})
        route = f"batches/{self.post('batches/', files=upload).json()['id']}/"

        def rows():
            batch = self.get(route)
            assert batch["status"] != "failed", batch["failure"]
            return batch["status"] == "done" and batch["filings"]

        def entered():
            results = [row["result"] for row in rows()]
            assert {each["state"] for each in results} <= {"analysing", "entered"}, results
            return all(each["state"] == "entered" for each in results) and results

        chosen = [{"id": row["id"]} for row in self.until(rows, "the sorting")]
        for _ in ("a click", "a double click"):
            self.post(route, json={"filings": chosen})
        for result in self.until(entered, "the entry"):
            self.look_at(result["filing"])


class History(Errand):
    """Three years, two of them packets. An open filing follows the first, and is analysed again."""

    digit = 3
    owed = {
        "filings": 4,
        "submissions": 5,
        "documents": 7,
        "analyses": 6,
        "rates": 7,
        "printed objections": 3,
        "approvals": 3,
        "approved rates": 4,  # Printed ones wait to be confirmed.
        "events": 6,
        "notifications": 1,
    }

    def run(self):
        filing = self.enter({"packet.txt": fictional.packet(self.issuer, 2020, 1)}, 2020)
        files = {
            "2021/packet.txt": fictional.packet(self.issuer, 2021, 2),
            "2022/packet.txt": fictional.packet(self.issuer, 2022, 1),
            **fictional.in_folder("2019", fictional.workbooks(self.issuer)),
        }
        upload = {"folders": ("years.zip", fictional.zipped(files))}
        begun = self.do(lambda: self.office.browse("POST", "/history/", files=upload))
        path, button = begun.headers["Location"], "Load 3 filings"
        assert button in self._at_rest(path)
        self.do(
            lambda: self.office.browse("POST", path, {"load": ""}),
            lambda: button not in self.page(path),
        )
        assert "Loaded 3 filings." in self._at_rest(path)
        self.look_at(filing)

    def _at_rest(self, path):
        return self.until(lambda: "notice working" not in (p := self.page(path)) and p, "the load")


class Mapping(Errand):
    """A supervisor says what a new label means, and the filing is analysed again."""

    digit = 4
    owed = {
        "filings": 1,
        "submissions": 1,
        "documents": 1,
        "analyses": 2,
        "mappings": 1,
        "events": 4,
        "notifications": 1,
    }

    def run(self):
        filing = self.enter(fictional.exhibits_with_a_new_label(self.issuer), 2020)
        assert self.analysed(filing)["report"]["labels"] == []
        said = AS_A_FACTOR._asdict() | {"reach": "issuer", "filing": filing}
        for _ in ("a click", "a double click"):
            self.do(lambda: self.office.supervisor.ask("POST", "labels/", json=said))
        assert self.analysed(filing)["report"]["labels"] == [AS_A_FACTOR._asdict()]
        self.look_at(filing)


KINDS = Packet, BulkEntry, History, Mapping


class Office:
    """Runs errands of every kind side by side, each on a thread."""

    def __init__(self, site):
        self.url, self.errands, self._threads = site.url, [], {}
        self.reviewer, self.supervisor = (
            Pipeline(site.url, site.accounts[role]["token"]) for role in ("reviewer", "supervisor")
        )
        self._cookies = signed_in(site.url, site.accounts["supervisor"]).cookies
        self._numbers = itertools.count(1)

    def browse(self, method, path, form=None, **options):
        with loopback_session() as session:
            session.cookies.update(self._cookies)
            is_get = method == "GET"
            form = None if is_get else (form or {}) | csrf_field(session)
            return session.request(
                method, self.url + path, data=form, allow_redirects=is_get, timeout=120, **options
            )

    def begin(self, kinds=KINDS):
        """One errand of each of these kinds, unless one is under way."""
        assert not self.failures, "\n".join(self.failures)
        for kind in kinds:
            if not (kind in self._threads and self._threads[kind].is_alive()):
                self.errands.append(errand := kind(self, next(self._numbers)))
                self._threads[kind] = threading.Thread(target=_run, args=[errand], daemon=True)
                self._threads[kind].start()

    def finish(self):
        for thread in self._threads.values():
            thread.join(_PATIENCE)
            assert not thread.is_alive(), "an errand never ended"

    @property
    def failures(self):
        return [f"{errand} stopped. {errand.failure}" for errand in self.errands if errand.failure]


def _run(errand):
    try:
        errand.run()
    except Exception:
        errand.failure = traceback.format_exc()
