"""An issuer's pipeline: the API of a running site, over HTTP."""

import requests

from tests.support.files.folders import SAMPLES
from tests.support.processes.servers import wait_for

ACTUARY = "actuary-62560"
DETAILS = {"issuer_id": "62560", "market": "individual", "effective_date": "2019-01-01"}
FILED_CHANGE = 0.1173  # samples/README.md


def sample_files():
    names = ("pa-exhibits.xlsx", "urrt.xlsx", "rates.xls", "cover-letter.pdf")
    return {name: (SAMPLES / "upmc-2019-initial" / name).read_bytes() for name in names}


def multipart(files):
    return [("files", file) for file in files.items()]


def loopback_session():
    session = requests.Session()
    session.trust_env = False  # no proxy
    return session


class Pipeline:
    def __init__(self, url, token, **headers):
        self.url, self.headers = url, {"Authorization": f"Bearer {token}", **headers}

    def ask(self, method, route, **options):
        with loopback_session() as session:
            address = f"{self.url}/api/v1/{route}"
            return session.request(method, address, headers=self.headers, timeout=120, **options)

    def begin(self):
        return self.ask("POST", "filings/", json=DETAILS)

    def upload(self, filing, files):
        return self.ask("POST", f"filings/{filing}/submissions/", files=multipart(files))

    def file(self, files):
        filing = self.begin().json()["id"]
        response = self.upload(filing, files)
        assert response.status_code == 201, response.text
        return filing

    def analysed(self, filing):
        def finished():
            submission = self.ask("GET", f"filings/{filing}/submissions/1/").json()
            return submission["job"]["status"] in ("done", "failed") and submission

        return wait_for(finished, "the analysis", seconds=240)


def signed_in(url, login):
    """A browser's session, without the browser."""
    session = loopback_session()
    session.get(f"{url}/accounts/login/")
    form = {"login": login["username"], "password": login["password"]}
    session.post(f"{url}/accounts/login/", form | csrf_field(session))
    assert "sessionid" in session.cookies
    return session


def csrf_field(session):
    return {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
