"""A state machine that takes two carriers through a season, beside a model of what should hold.

Filings are one plan's rates, so that a step is quick. Each submission has a premium of its own,
by which every page and route can be traced back to it.
"""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from unittest.mock import patch

from django.db import transaction
from django.test import Client
from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from filings.jobs.runner import run_analysis
from filings.models.analyses import Analysis, JobStatus
from filings.models.events import EventKind
from filings.models.filings import Filing
from filings.services.drafts import add_files, start_filing
from filings.services.events import record
from filings.services.parameters import set_parameter
from filings.services.submitting import submit
from ratecalc.market.profile import Profile
from ratecalc.reading.intake.uploads import Upload
from reviews.history.loading import load_source
from reviews.history.sources import Source
from reviews.history.undoing import undo_filing
from reviews.market.entries import Market
from reviews.models.decisions import Outcome
from reviews.models.publication import Release, Stage
from reviews.public.listings import listings, market_changes, published_steps
from reviews.services.decisions import decide
from reviews.services.releases import order_release
from reviews.services.reopening import reopen, withdraw
from reviews.services.revocations import revoke
from tests.support.application.app import actuary_of, api_as, fresh, user
from tests.support.application.approved import pull
from tests.support.application.decisions import approve, objected
from tests.support.application.publication import puf

YEAR, MARKET = 2024, "small_group"
ISSUERS = ("00001", "00002")
JANUARY, JULY = date(YEAR, 1, 1), date(YEAR, 7, 1)
PLACES = st.sampled_from([(ISSUERS[0], JANUARY), (ISSUERS[0], JULY), (ISSUERS[1], JANUARY)])
PICK = st.integers(0, 5)


@dataclass
class Filed:
    pk: int
    issuer: str
    start: date
    state: str
    premiums: list[int] = field(default_factory=list)
    """In dollars, one for each submission."""
    as_loaded: bool = False

    @property
    def row(self):
        return Filing.objects.get(pk=self.pk)


@dataclass(frozen=True)
class Approval:
    filing: int
    premium: int
    serial: int


def _while(*states):
    return precondition(lambda season: any(each.state in states for each in season.filed))


class Season(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.undo = transaction.atomic()
        self.undo.__enter__()
        self.patches = [patch("reviews.services.digests.profile", self._profile)]
        for each in self.patches:
            each.start()
        self.supervisor, self.public = user("supervisor", "supervisor"), Client()
        self.department = api_as(self.supervisor)
        self.serial, self.premium, self.misreading = 0, 0, 0.0
        self.filed, self.scheduled, self.stages = [], None, set()
        self.approved, self.published, self.proposed = {}, {}, set()
        self.pages, self.steps, self.first_asked = self._pages(), {}, None

    def teardown(self):
        for each in self.patches:
            each.stop()
        transaction.set_rollback(True)
        self.undo.__exit__(None, None, None)

    @initialize(both=st.booleans())
    def begin(self, both):
        for issuer in ISSUERS[: 1 + both]:
            self.submit((issuer, JANUARY))

    @rule(place=PLACES)
    def submit(self, place):
        if not any(self._at(place, "open", "approved")):
            draft = start_filing(actuary_of(place[0]), [self._rates(*place)])
            details = {"market": MARKET, "effective_date": place[1], "follows_files": False}
            Filing.objects.filter(pk=draft.filing_id).update(**details)
            self.filed.append(Filed(draft.filing_id, *place, "open"))
            self._send(self.filed[-1], draft)

    @_while("open")
    @rule(pick=PICK)
    def revise(self, pick):
        filed = self._pick(pick, "open")
        if filed.row.status != "awaiting_issuer":
            rates = self._rates(filed.issuer, filed.start)
            self._send(filed, add_files(actuary_of(filed.issuer), filed.row, [rates]))

    @_while("open")
    @rule(pick=PICK)
    def object(self, pick):
        if (filing := self._pick(pick, "open").row).status != "awaiting_issuer":
            objected(filing)

    @_while("open")
    @rule(pick=PICK)
    def withdraw(self, pick):
        filed = self._pick(pick, "open")
        withdraw(actuary_of(filed.issuer), filed.row, "We leave.")
        filed.state = "withdrawn"

    @_while("open")
    @rule(pick=PICK)
    def approve(self, pick):
        filed = self._pick(pick, "open")
        approve(filed.row.latest)
        self._approved(filed)

    @_while("open")
    @rule(pick=PICK, stay=st.booleans())
    def disapprove(self, pick, stay):
        filed = self._pick(pick, "open")
        decide(self.supervisor, filed.row.latest, Outcome.DISAPPROVED, "No.", old_rates_stay=stay)
        filed.state = "disapproved"
        if self._stands(filed) and not stay:
            del self.approved[filed.issuer, filed.start]

    @_while("approved", "disapproved")
    @rule(pick=PICK)
    def reopen(self, pick):
        filed = self._pick(pick, "approved", "disapproved")
        if all(each is filed for each in self._at((filed.issuer, filed.start), "open", "approved")):
            reopen(self.supervisor, filed.row, "Again.")
            filed.state, filed.as_loaded = "open", False
            self._analyse()

    @precondition(lambda season: season.approved)
    @rule(pick=PICK)
    def take_out_of_force(self, pick):
        standing = [each for each in self.filed if self._stands(each)]
        filed = standing[pick % len(standing)]
        (undo_filing if filed.as_loaded else revoke)(self.supervisor, filed.row, "In error.")
        del self.approved[filed.issuer, filed.start]
        if filed.state == "approved":
            filed.state = "withdrawn" if filed.as_loaded else "disapproved"
        # A load in error is the one thing that leaves the average first asked.
        self.first_asked = None if filed.as_loaded else self.first_asked

    @rule(place=PLACES)
    def load_history(self, place):
        actuary_of(place[0])
        result = load_source(self.supervisor, Source("rates", [self._rates(*place)], MARKET))
        rivals = [each for each in self.filed if each.issuer == place[0] and each.start >= place[1]]
        assert result["loads"] != any(e.state == "open" or self._stands(e) for e in rivals), result
        if result["loads"]:
            self.filed.append(Filed(result["filing"], *place, "", [self.premium], as_loaded=True))
            self._approved(self.filed[-1])

    @rule(
        name=st.sampled_from(["review_days", "comment_days"]),
        days=st.integers(20, 60),
        misread=st.booleans(),
    )
    def change_settings(self, name, days, misread):
        """Open filings are analysed again, perhaps to other figures."""
        if misread:
            self.misreading, self.first_asked = self.misreading + 0.001, None
        set_parameter(self.supervisor, YEAR, name, days, f"Order {self._next()}")
        self._analyse()
        if name == "comment_days":
            self._comments_tell_nothing()

    @rule(final=st.booleans())
    def release(self, final):
        stage = Stage.FINAL if final else Stage.PROPOSED
        if final and Stage.PROPOSED not in self.stages:
            self.release(final=False)
        if not (final and self.scheduled):
            order_release(self.supervisor, YEAR, MARKET, stage, despite_undecided=True)
            self._released(stage)

    @precondition(lambda season: Stage.PROPOSED in season.stages)
    @rule()
    def schedule_or_fall_due(self):
        if self.scheduled:
            Release.objects.filter(pk=self.scheduled.pk).update(at=timezone.now())
            # As if it had been ordered for now: comment periods follow its time.
            record(None, None, EventKind.RELEASE_ORDERED, "Due", release=self.scheduled.pk)
            self.scheduled = None
            self._released(Stage.FINAL)
        else:
            at = timezone.now() + timedelta(days=1)
            self.scheduled = order_release(
                self.supervisor, YEAR, MARKET, Stage.FINAL, at, despite_undecided=True
            )

    @invariant()
    def one_set_of_rates_is_in_force(self):
        for client, approvals in ((self.department, self.approved), (self.public, self.published)):
            rates, _ = pull(client, year=YEAR)
            for day in (JANUARY, JULY):
                served = sorted(
                    (rate["plan_id"][:5], rate["non_tobacco"][0])
                    for rate in rates
                    if rate["effective_date"] <= str(day) <= rate["expiration_date"]
                )
                top = {i: a.premium for (i, start), a in sorted(approvals.items()) if start <= day}
                assert served == [(issuer, f"{premium}.00") for issuer, premium in top.items()]

    @invariant()
    def the_market_view_and_the_decisions_agree(self):
        annual = {i: a for (i, _), a in sorted(self.approved.items(), reverse=True)}
        shown = {(e.filing.pk, self._premium(e.submission)) for e in Market(YEAR, MARKET).in_force}
        assert shown == {(each.filing, each.premium) for each in annual.values()}
        for filed in self.filed:
            decisions = self.department.get(f"/api/v1/filings/{filed.pk}/decisions/").json()
            standing = [d["submission"] for d in decisions["results"] if d["in_force"]]
            approval = self._stands(filed)
            assert (
                [filed.premiums[n - 1] for n in standing] == [approval.premium]
                if approval
                else not standing
            )

    @invariant()
    def only_a_release_changes_what_the_public_sees(self):
        assert self._pages() == self.pages

    def _comments_tell_nothing(self):
        """The last day for comments moves, and alike for all that the public takes for open."""
        before, self.pages = self.pages, self._pages()
        last_day = re.compile(r"through \w+ \d+, \d+")
        assert [last_day.sub("", page) for page in self.pages] == [
            last_day.sub("", page) for page in before
        ]
        every = [each for lead in listings(YEAR, MARKET) for each in (lead, *lead.others)]
        assert (
            len(
                {
                    each.comment_ends
                    for each in every
                    if each.state == "proposed" and not each.was_decided
                }
            )
            <= 1
        )

    def _released(self, stage):
        self.stages.add(stage)
        for issuer in ISSUERS if stage == Stage.FINAL else ():
            ours = [each for each in self.filed if each.issuer == issuer]
            reopened = [self._stands(each) for each in ours if each.state == "open"]
            if all(each in self.published.values() for each in reopened if each):
                self.published = {k: v for k, v in self.published.items() if k[0] != issuer}
                self.published |= {k: v for k, v in self.approved.items() if k[0] == issuer}
        self.proposed |= {each.premiums[-1] for each in self.filed if each.state != "withdrawn"}
        self.proposed |= {each.premium for each in self.published.values()}
        self.pages = self._pages()

        leads = listings(YEAR, MARKET)
        every = [each for lead in leads for each in (lead, *lead.others)]
        assert len({(e.filing.carrier_id, e.filing.effective_date) for e in leads}) == len(leads)
        assert {self._premium(each.submission) for each in every} <= self.proposed
        in_force = {(e.filing.pk, round(e.in_force.people)) for e in every if e.in_force}
        assert in_force == {(each.filing, each.premium) for each in self.published.values()}

        for filed in self.filed:
            steps = [(at, s.state, s.summary) for at, s in published_steps(filed.pk)]
            before = self.steps.get(filed.pk, [])
            assert steps[: len(before)] == before
            self.steps[filed.pk] = steps
        asked = {each.filing.carrier_id for each in every}, market_changes(leads)[0]
        if self.first_asked and self.first_asked[0] == asked[0]:
            assert asked == self.first_asked
        self.first_asked = None if self.misreading or any(e.is_history for e in every) else asked

    def _pages(self):
        urls = ["/public/", f"/public/{YEAR}/{MARKET}/", "/api/v1/plans/"]
        answers = map(self.public.get, urls + [f"/public/filings/{e.pk}/" for e in self.filed])
        token = r'name="csrfmiddlewaretoken" value="\w+"|"X-CSRFToken": "\w+"'
        return [re.sub(token, "", each.text) for each in answers if each.status_code != 404]

    def _profile(self, evidence):
        """Rates alone state neither figure. The lives tell which submission it is."""
        return Profile(rate_change=self.premium / 4000 + self.misreading, lives=self.premium)

    def _next(self):
        self.serial += 1
        return self.serial

    def _rates(self, issuer, start):
        self.premium = 400 + self._next()
        return Upload("rates.csv", puf(f"{issuer}PA0010001", start=start, dollars=self.premium))

    def _send(self, filed, draft):
        filed.premiums.append(self.premium)
        self._analyse()
        submit(actuary_of(filed.issuer), fresh(draft))

    def _analyse(self):
        while job := Analysis.objects.filter(status=JobStatus.QUEUED).first():
            self.premium = self._premium(job.submission)
            run_analysis(job.pk)

    def _premium(self, submission):
        (filed,) = (each for each in self.filed if each.pk == submission.filing_id)
        return filed.premiums[submission.number - 1]

    def _approved(self, filed):
        filed.state = "approved"
        approval = Approval(filed.pk, filed.premiums[-1], self._next())
        self.approved[filed.issuer, filed.start] = approval

    def _stands(self, filed):
        approval = self.approved.get((filed.issuer, filed.start))
        return approval if approval and approval.filing == filed.pk else None

    def _at(self, place, *states):
        return [e for e in self.filed if (e.issuer, e.start) == place and e.state in states]

    def _pick(self, pick, *states):
        found = [each for each in self.filed if each.state in states]
        return found[pick % len(found)]
