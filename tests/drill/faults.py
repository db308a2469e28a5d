"""The faults. Each one does its harm, sees it take effect, and undoes what an operator would."""

import os
import signal
import time
from contextlib import contextmanager, suppress

import redis
from celery import Celery

from tests.drill.kinds import ERRAND_OF, WORKBOOKS
from tests.drill.small_disk import filled
from tests.drill.uploader import Sent, distinct_files
from tests.support.processes.pipeline import ACTUARY, csrf_field, multipart, signed_in
from tests.support.processes.servers import wait_for

_LAST_SENT = """
SELECT id, analysis_id FROM filings_submission WHERE submitted_by_id IS NOT NULL
ORDER BY id DESC LIMIT 2
"""


class Faults:
    def __init__(self, installation, uploader, office, random, aim_seconds):
        self.installation, self.uploader, self.random = installation, uploader, random
        self.site, self.office, self._aim_seconds = installation.site, office, aim_seconds
        self._aimed_at = dict.fromkeys([WORKBOOKS, *ERRAND_OF], 0)
        self.poisoned = set()
        self.killed = {}
        """For each kind, the job that was killed in the middle, and when."""
        self.without_redis = []
        """The uploads that began while Redis was stopped or frozen."""
        self._browser = signed_in(self.site.url, self.site.accounts[ACTUARY])

    def kill_web_in_mid_upload(self):
        self.uploader.sending.wait(60)
        time.sleep(self.random.uniform(0, 0.03))
        self.installation.restart_web()
        self._await_service()

    def fill_the_disk(self):
        filings = [self.uploader.pipeline.begin().json()["id"] for _ in range(4)]
        with filled(self.installation.disk) as top_up:
            # A small upload fails in the document store, and a large one in a temporary file.
            for padding in (0, 4_000_000):
                for send in (self.uploader.send, self._send_from_a_page):
                    top_up()
                    _require_disk_full(send(distinct_files(padding), filings.pop()))
            self.while_disk_is_full(top_up)
        self._await_service()

    def while_disk_is_full(self, top_up):
        pass

    def see_every_worker_work(self):
        """One that has stopped taking jobs would otherwise be hidden by the others."""
        idle = set(self.installation.workers())

        def all_have_worked():
            running = self.installation.jobs("status = 'running'")
            idle.difference_update(map(self.installation.process_of, running))
            return not idle

        wait_for(all_have_worked, "every worker to take a job", 180, every=0.02)

    def kill_in_the_middle_of_each_kind_of_job(self):
        wait_for(self._kill_a_new_kind, "a job of each kind to be killed", 900, every=0.01)
        if self._aim_seconds:
            # The time that they take to resume is judged, so no other fault may add to it.
            jobs = [job for job, _ in self.killed.values()]
            wait_for(lambda: all(map(self._has_resumed, jobs)), "the killed jobs to resume", 300)

    def _has_resumed(self, job):
        return self.installation.now(job).worker != job.worker

    def _kill_a_new_kind(self):
        """True once none is left. A job may end just before the blow, and then another is begun."""
        for job in self.installation.jobs("status = 'running' AND attempts = 1"):
            is_wanted, moment = job.kind in ERRAND_OF.keys() - self.killed.keys(), time.time()
            if is_wanted and job.is_midway and self.kill_runner(job):
                now = self.installation.now(job)
                if now.status != "done" and now.kind == job.kind:
                    self.killed[job.kind] = job, moment
        left = {errand for kind, errand in ERRAND_OF.items() if kind not in self.killed}
        self.office.begin(left)
        return not left

    def upload_a_file_that_kills_its_worker(self):
        """Whichever process takes it is killed, as the kernel would kill one out of memory."""
        for _ in range(3):
            filing = self.uploader.send().filing
            job, kills = self._kill_at_every_try(filing)
            if job.status == "failed":
                assert kills == job.attempts == 3, f"{job} failed after {kills} kills"
                self.poisoned.add(filing)
                self._await_service()
                return
        raise AssertionError("three files in turn were analysed before they could be killed")

    def _kill_at_every_try(self, filing):
        killed = set()

        def ended():
            self._kill_a_new_kind()  # Both mostly wait, so they share the time.
            (job,) = self.installation.jobs(f"filing = {filing}")
            if job.status == "running" and job.worker not in killed and self.kill_runner(job):
                killed.add(job.worker)
            return job.status in ("done", "failed") and job

        return wait_for(ended, "the job to end", 900, every=0.02), len(killed)

    def _running_job(self):
        """On its first try: a job that is killed three times is meant to fail.

        For a while, only one of a kind that the fewest faults have met will do.
        """
        deadline, fewest = time.monotonic() + self._aim_seconds, min(self._aimed_at.values())

        def found():
            running = self.installation.jobs("status = 'running' AND attempts = 1")
            if time.monotonic() < deadline:
                self.office.begin()
                running = [job for job in running if self._aimed_at.get(job.kind) == fewest]
            return next((job for job in running if self.installation.process_of(job)), None)

        job = wait_for(found, "a job to start", 300, every=0.02)
        if job.kind in self._aimed_at:
            self._aimed_at[job.kind] += 1
        return job

    def _await_service(self):
        self.uploader.answer_after(time.monotonic())

    def _send_from_a_page(self, files, filing):
        response = self._browser.post(
            f"{self.site.url}/filings/new/", csrf_field(self._browser), files=multipart(files)
        )
        return Sent(None, files, response.status_code, text=response.text)


def _require_disk_full(sent):
    assert (sent.status, "disk is full" in sent.text) == (507, True), (sent.status, sent.text)


class ProductionFaults(Faults):
    def kill_runner(self, job):
        if not self.installation.process_of(job):
            return False
        os.kill(job.pid, signal.SIGKILL)
        return True

    def kill_a_workers_child_in_mid_job(self):
        self.kill_runner(self._running_job())

    def kill_a_whole_worker_in_mid_job(self):
        self.site.kill(self.installation.process_of(self._running_job()))
        self.installation.start_worker()

    def freeze_a_worker_until_its_job_is_taken(self):
        job = self._running_job()
        group = self.installation.process_of(job).pid
        os.killpg(group, signal.SIGSTOP)
        try:
            # If it froze while it stored its results, the row stays locked until it thaws.
            with suppress(TimeoutError):
                wait_for(
                    lambda: self.installation.now(job)[:5] != job[:5],
                    "the sweeper",
                    1.7 * self.installation.stale_seconds,
                )
        finally:
            os.killpg(group, signal.SIGCONT)

    def kill_beat(self):
        self.site.kill(self.installation.beat)
        self.installation.beat = self.site.start("beat")

    def stop_redis(self):
        self.installation.redis.stop()
        self._upload_without_redis()
        self.installation.redis.start()

    def freeze_redis(self):
        self._running_job()  # so that its worker has the next task to acknowledge
        self.installation.redis.process.send_signal(signal.SIGSTOP)
        self._upload_without_redis()
        self.installation.redis.process.send_signal(signal.SIGCONT)

    def _upload_without_redis(self):
        began = time.monotonic()
        # Sometimes for longer than a worker's socket time-out.
        time.sleep(self.random.choice((0.05, 0.5)) * self.installation.stale_seconds)
        self.uploader.answer_after(time.monotonic())
        self.without_redis += [sent for sent in self.uploader.sent if sent.began > began]

    def flush_redis(self):
        """With the workers held still, so that there are messages to lose."""
        with redis.from_url(self.installation.redis.url) as client, self._workers_frozen():
            wait_for(lambda: client.llen("celery") > 1, "messages in the queue")
            client.flushall()

    @contextmanager
    def _workers_frozen(self):
        workers = self.installation.workers()
        for worker in workers:
            worker.send_signal(signal.SIGSTOP)  # the consumer only: its child works on
        try:
            yield
        finally:
            for worker in workers:
                worker.send_signal(signal.SIGCONT)

    def crash_postgres(self):
        self._restart_postgres("immediate")

    def restart_postgres(self):
        self._restart_postgres("fast")

    def _restart_postgres(self, mode):
        self._running_job()
        self.installation.restart_postgres(
            mode, meanwhile=lambda: self.uploader.answer_after(time.monotonic(), 503)
        )
        self._await_service()

    def deliver_tasks_twice(self):
        """Queued, running, done and failed jobs alike, and the tasks that have no row."""
        self._running_job()
        with Celery(broker=self.installation.redis.url, set_as_current=False) as app:
            jobs = self.installation.jobs()
            chosen = [job for job in jobs if job.status != "done"]
            for kind in {job.kind for job in jobs}:
                chosen += [job for job in jobs if job.kind == kind][-3:]
            for job in 2 * chosen:
                app.send_task(job.task, [job.id])
            for submission in 2 * self.installation.query(_LAST_SENT):
                app.send_task("filings.prepare", submission)
                app.send_task("reviews.send_mail")


class EmbeddedFaults(Faults):
    def kill_runner(self, job):
        if not self.installation.process_of(job):
            return False
        self.installation.restart_web()
        return True

    def kill_in_mid_job(self):
        self.kill_runner(self._running_job())
        self._await_service()

    def kill_web_in_mid_upload(self):
        wait_for(lambda: not any(job.attempts > 1 for job in self.installation.pending()), "calm")
        super().kill_web_in_mid_upload()

    def while_disk_is_full(self, top_up):
        """SQLite writes on into the room that its log already has, and then must refuse too."""
        for _ in range(2000):
            top_up()
            response = self.uploader.pipeline.begin()
            if not response.ok:
                break
        _require_disk_full(Sent(None, {}, response.status_code, text=response.text))
