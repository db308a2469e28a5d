"""Filings in every state, made through the services.

Each thing that a user writes holds a marker of its own, so that it can be found again in any
page or file.
"""

import re
from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from filings.jobs import queue
from filings.jobs.sorting import run_sorting
from filings.models.events import EventKind
from filings.models.labels import Mapping
from filings.models.people import Carrier, Role
from filings.models.tokens import Scope
from filings.services import drafts, people, tokens
from filings.services.batches import begin_batch
from filings.services.events import record
from filings.services.labels import add_template
from filings.services.parameters import set_parameter
from filings.services.submitting import submit
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.mappings import LabelMapping
from reviews.estimates import what_if_of
from reviews.history import job as history
from reviews.models.decisions import Conclusion, Determination, Outcome
from reviews.models.history import Holds
from reviews.models.publication import Stage
from reviews.models.triage import Verdict
from reviews.rounds.disclosures import changed_groups
from reviews.services import extensions, letters, objections, public_record, responses, triage
from reviews.services import working_papers as papers
from reviews.services.comments import add_comment
from reviews.services.decisions import decide, open_errors
from reviews.services.determinations import determine
from reviews.services.disclosures import disclose
from reviews.services.questions import save_question
from reviews.services.queue import assign
from reviews.services.releases import order_release
from reviews.services.scenarios import save_scenario
from tests.support.application.app import actuary_of, fresh, run_jobs, user
from tests.support.application.approved import approved, rate_set
from tests.support.application.decisions import in_days, unrun
from tests.support.application.rounds import again
from tests.support.engine.relabelled import blank_exhibits
from tests.support.files.marked_files import generated, study, with_page, with_words
from tests.support.files.printed import small_packet

OURS, RIVAL, YEAR = "00103", "00102", 2027
COMMON_WORD = "Staged"
MARKER = re.compile(r"zz([a-z_]+?)zz")


class Voice(NamedTuple):
    """What goes before and after each marker."""

    before: str = ""
    after: str = ""

    def say(self, marker, longest=5000):
        """As a form would let it through, which no NUL gets past."""
        return self.cell(marker).replace("\0", "")[:longest]

    def cell(self, marker):
        return f"{self.before}{COMMON_WORD} zz{marker}zz{self.after}"

    def file(self, marker, suffix="txt"):
        return f"{self.cell(marker).replace('/', '')[:150]}.{suffix}"

    def upload(self, marker):
        return Upload(self.file(f"{marker}_name"), self.cell(marker).encode())


class Party:
    """One carrier's actuary and the Department, at work. `prefix` begins each of their markers."""

    def __init__(self, issuer_id, voice, prefix=""):
        self.issuer_id, self.voice, self.prefix = issuer_id, voice, prefix
        self.actuary = actuary_of(issuer_id)
        self.reviewer = user("reviewer", Role.REVIEWER)
        self.supervisor = user("supervisor", Role.SUPERVISOR)

    def say(self, marker, longest=5000):
        return self.voice.say(self.prefix + marker, longest)

    def upload(self, marker):
        return self.voice.upload(self.prefix + marker)

    def files(self, marker, year, market, number):
        voice, marker = self.voice, self.prefix + marker
        files, plans = generated(self.issuer_id, year, market, number)
        names = {name: voice.cell(f"{marker}_plan") + name[-2:] for name in plans}
        marked = {
            name: with_words(files[name], names) for name in ("urrt.xlsx", "pa-exhibits.xlsx")
        }
        marked["memorandum.pdf"] = with_page(files["memorandum.pdf"], voice.say(f"{marker}_memo"))
        return [
            *map(Upload._make, (files | marked).items()),
            study("study.xlsx", voice.cell(f"{marker}_cell") + f" {number}"),
            voice.upload(f"{marker}_file"),
            # Two of one name keep their folders.
            *(Upload(f"../{folder}/notes.txt", folder.encode()) for folder in ("a", "b")),
        ]

    def draft(self, marker, year=YEAR, market="individual"):
        begun = drafts.start_filing(self.actuary, self.files(marker, year, market, 1))
        run_jobs()
        return fresh(begun)

    def sent(self, marker, year=YEAR, market="individual"):
        submission = submit(self.actuary, self.draft(marker, year, market))
        assign(self.supervisor, submission.filing, self.reviewer)
        return fresh(submission)

    def revision(self, marker, filing):
        """A draft with a file set aside, and with all that an actuary may say of it."""
        actuary, unwanted = self.actuary, self.upload("set_aside")
        files = [*self.files(marker, filing.plan_year, filing.market, 2), unwanted]
        draft = drafts.add_files(actuary, filing, files)
        drafts.remove_document(actuary, named(draft, f"{self.prefix}set_aside_name"))
        run_jobs()
        draft = fresh(draft)
        driver, finding = changed_groups(draft)[0].driver, draft.analysis.findings.first()
        tied = filing.rounds.sent().last().objections.first()
        disclose(actuary, draft, driver, 0, tied.pk, self.say(f"{marker}_disclosure"))
        triage.explain(actuary, draft, finding.pk, self.say(f"{marker}_explanation"))
        public_record.explain_to_public(actuary, draft, self.say(f"{marker}_for_the_public"))
        return draft

    def letter(self, marker, submission):
        """A draft."""
        letter = letters.begin_letter(self.reviewer, submission)
        letters.edit_letter(self.reviewer, letter, 0, self.say(f"{marker}_introduction"), [])
        for part in ("a", "b"):
            text, title = self.say(f"{marker}_objection"), self.say(f"{marker}_title", 300)
            objections.add_objection(self.reviewer, submission, f"{text}\n{part}. {text}", title)
        return again(letter)

    def sent_letter(self, submission):
        return again(letters.send_letter(self.reviewer, self.letter("sent", submission)))

    def write_answers(self, marker, letter):
        for objection in letter.objections.all():
            responses.save_answer(self.actuary, objection, 0, self.say(f"{marker}_answer"))
        files = [self.upload(f"{marker}_attachment"), self.upload("detached")]
        attached = responses.attach(self.actuary, letter.objections.first(), files).attachments
        responses.remove_attachment(self.actuary, attached.get(name__contains="detached"))

    def answered(self, submission):
        """A whole round. Returns the revision that went with the answers."""
        letter = self.sent_letter(submission)
        self.write_answers("sent", letter)
        responses.send_answers(self.actuary, letter, self.revision("filed", submission.filing))
        objections.resolve(self.reviewer, letter.objections.last(), self.say("resolution"))
        return fresh(submission.filing.submissions.last())

    def examine(self, submission):
        """The Department's working papers."""
        reviewer, finding = self.reviewer, submission.analysis.findings.first()
        triage.assess(reviewer, submission, [finding.pk], Verdict.DISMISSED, self.say("verdict"))
        papers.add_note(reviewer, submission.filing, self.say("note"))
        papers.check_factor(reviewer, submission, "trend", Conclusion.CONCERN, self.say("factor"))
        papers.recommend(reviewer, submission, Outcome.APPROVED, self.say("recommendation"))
        save_scenario(reviewer, submission, self.say("scenario", 100), override(submission))

    def offer_to_public(self, submission):
        """One version is released, one could be, and one is under a claim."""
        actuary, documents = self.actuary, submission.documents.current()
        letter, memo = (documents.get(name=f"{n}.pdf") for n in ("cover-letter", "memorandum"))
        version = public_record.supply_version(actuary, letter, self.upload("released"))
        public_record.release_document(self.supervisor, letter, version.sha256)
        for document in (memo, documents.get(name="urrt.xlsx")):
            public_record.supply_version(actuary, document, self.upload("unreleased"))
        public_record.claim_secret(actuary, memo, self.say("claim"))

    def approve(self, submission):
        waivers = {error.pk: self.say("waiver") for error in open_errors(submission)}
        decide(
            self.supervisor,
            submission,
            Outcome.APPROVED,
            self.say("reasons"),
            waivers=waivers,
            rule_waivers=unrun(submission, self.say("waiver")),
        )
        run_jobs()
        return fresh(submission)


def named(submission, marker):
    return submission.documents.get(name__contains=f"zz{marker}zz")


def override(submission):
    model = what_if_of(user("reviewer", Role.REVIEWER), submission)
    lever = next(each for each in model.levers.values() if each.main)
    return {lever.id: lever.filed * 1.01}


def stage(voice):
    """By the name of each scene: a submission, and the letter in hand if there is one."""
    ours, rival = Party(OURS, voice), Party(RIVAL, voice, "rival_")
    _department(ours)
    # Low enough for last year's increase to need a federal determination.
    set_parameter(ours.supervisor, YEAR - 1, "review_threshold", 0.01, "Staged")
    _loaded_as_history(ours)
    scenes = {"decided": (ours.approve(ours.sent("last_year", YEAR - 1)), None)}
    determine(ours.supervisor, Determination.objects.get(), False, ours.say("reasons"))

    latest = ours.answered(ours.sent("filed", market="small_group"))
    _labels(ours, latest.filing)
    ours.examine(latest)
    ours.offer_to_public(latest)
    scenes["reviewing"] = latest, latest.filing.rounds.get()
    scenes["drafting"] = latest, ours.letter("unsent", latest)

    initial = ours.sent("filed")
    letter = ours.sent_letter(initial)
    ours.write_answers("unsent", letter)
    extensions.ask_for_time(ours.actuary, initial.filing, in_days(60), ours.say("time"))
    extensions.extend_review(ours.supervisor, initial.filing, in_days(300), ours.say("extension"))
    revision = ours.revision("draft", initial.filing)
    secret = named(revision, "draft_file_name")
    public_record.supply_version(ours.actuary, secret, ours.upload("draft_version"))
    public_record.claim_secret(ours.actuary, secret, ours.say("draft_claim"))
    scenes["answering"], scenes["revising"] = (initial, letter), (revision, letter)

    theirs = rival.answered(rival.sent("filed"))
    rival.examine(theirs)
    rival.offer_to_public(theirs)
    scenes["rival"] = rival.approve(theirs), theirs.filing.rounds.get()

    scenes["begun"] = ours.draft("draft", YEAR + 1), None
    scenes["stalled"] = _stalled(ours)
    scenes["printed"] = _printed(ours), None
    scenes["reading"] = _reading(ours), None
    _publish(ours, latest.filing)
    return {name: (fresh(at), letter and again(letter)) for name, (at, letter) in scenes.items()}


def _department(ours):
    supervisor, say = ours.supervisor, ours.say
    for carrier in Carrier.objects.all():
        name = say("carrier", 190) + f" {carrier.issuer_id}"
        people.change_carrier(supervisor, carrier, carrier.issuer_id, name)
    client, _ = people.invite(supervisor, "exchange@test.example", Role.API_CLIENT)
    for person in (ours.actuary, ours.reviewer, supervisor):
        person.first_name, person.last_name = say("person", 150), person.role
        person.save()
    tokens.create_token(ours.actuary, ours.actuary, say("token", 100), [Scope.FILINGS], 30)
    tokens.create_token(supervisor, client, say("client_token", 100), [], 30)
    set_parameter(supervisor, YEAR, "review_days", 60, say("source", 300))
    words = {"topic": say("question", 60), "title": say("question", 300), "text": say("question")}
    save_question(ours.reviewer, None, **words)
    name = ours.voice.file("history", "zip").replace("\0", "")
    history.run(history.begin(supervisor, {Holds.FOLDERS: Upload(name, b"No zip")}).pk)
    urrt = Upload("a/urrt.xlsx", generated(OURS, YEAR - 1, "small_group", 1)[0]["urrt.xlsx"])
    run_sorting(begin_batch(ours.reviewer, [urrt]).pk)


def _labels(ours, filing):
    said = LabelMapping("pa.t5.rows", ours.say("label", 400), "ignore")
    Mapping.objects.create(**said._asdict(), filing=filing, made_by=ours.reviewer)
    add_template(ours.supervisor, blank_exhibits())


def _stalled(ours):
    """Sent and objected to, and then its analysis failed on being run again."""
    submission = ours.sent("filed", YEAR + 1, "small_group")
    letter = ours.sent_letter(submission)
    queue.request_analysis(submission)
    for _ in range(queue.MOST_ATTEMPTS):
        queue.claim(submission.analyses.last().pk)
        queue.release_running()
    return submission, letter


def _printed(ours):
    text = small_packet(OURS, YEAR + 2, ours.say("sent_objection"), ours.say("sent_answer"))
    draft = drafts.start_filing(ours.actuary, [Upload("packet.txt", text.encode())])
    run_jobs()
    return submit(ours.actuary, draft)


def _reading(ours):
    """A first upload, which a worker has in hand."""
    draft = drafts.start_filing(ours.actuary, [ours.upload("draft_file")])
    job = queue.claim(draft.analyses.get().pk)
    queue.held(job).update(progress=f"Reading {draft.documents.get()} (1 of 1)")
    return draft


def _loaded_as_history(ours):
    year = date(YEAR - 5, 1, 1), date(YEAR - 5, 12, 31)
    filing = approved(rate_set(100, year, plan=f"{OURS}PA0010001")).filing
    record(filing, ours.supervisor, EventKind.HISTORY_LOADED, "Loaded")


def _publish(ours, commented):
    """Last year's final rates and this year's requests. This year's final rates are scheduled."""
    for year, market in ((YEAR - 1, "individual"), (YEAR, "individual"), (YEAR, "small_group")):
        order_release(ours.supervisor, year, market, Stage.PROPOSED)
    order_release(ours.supervisor, YEAR - 1, "individual", Stage.FINAL)
    later = timezone.now() + timedelta(days=30)
    order_release(ours.supervisor, YEAR, "individual", Stage.FINAL, later, despite_undecided=True)
    said = {"text": ours.say("comment"), "name": ours.say("commenter", 100), "county": "Erie"}
    add_comment(commented.pk, "192.0.2.1", **said)
