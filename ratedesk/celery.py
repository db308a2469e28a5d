from typing import Any

from celery import Celery, bootsteps, signals

from filings.jobs.broker import REQUEST_HEADER, finish_publishing
from filings.tracing import request_id
from ratedesk import pulse

app = Celery("ratedesk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


class Pulse(bootsteps.StartStopStep):
    """Runs in the consumer's own loop, and stops with it when Redis is lost."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, parent: Any) -> None:
        pulse.touch("worker")
        self.timer = parent.timer.call_repeatedly(pulse.INTERVAL_SECONDS, pulse.touch, ("worker",))

    def stop(self, parent: Any) -> None:
        if self.timer:
            self.timer.cancel()

    shutdown = stop


app.steps["consumer"].add(Pulse)


@signals.setup_logging.connect
def _keep_djangos_logging(**details: Any) -> None:
    """Celery sets up logging of its own unless this signal has a receiver."""


@signals.task_prerun.connect
def _adopt_request_id(task: Any, task_id: str, **details: Any) -> None:
    request_id.set(task.request.get(REQUEST_HEADER) or task_id)


@signals.task_postrun.connect
def _drop_request_id(**details: Any) -> None:
    request_id.set("")


@signals.task_postrun.connect
def _send_what_the_task_published(**details: Any) -> None:
    finish_publishing()
