import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

from filings import sheets


def test_a_slow_workbook_is_read_once_and_holds_no_other_up(monkeypatch, settings):
    settings.CACHES = {"default": {"BACKEND": "django.core.cache.backends.dummy.DummyCache"}}
    begun, may_end, read = threading.Event(), threading.Event(), []

    def call(function, upload):
        read.append(upload.data)
        if upload.data == "slow":
            begun.set()
            assert may_end.wait(30)
        return [upload.data]

    def view(name):
        return sheets.sheets_of(SimpleNamespace(sha256=name, pages=[]))

    monkeypatch.setattr(sheets, "Sandbox", lambda *a, **k: nullcontext(SimpleNamespace(call=call)))
    monkeypatch.setattr(sheets, "bytes_of", str)
    with ThreadPoolExecutor() as viewers:
        waiting = [viewers.submit(view, "slow") for _ in range(2)]
        assert begun.wait(30)
        assert view("quick") == ["quick"]
        may_end.set()
    assert [each.result() for each in waiting] == [["slow"], ["slow"]]
    assert read == ["slow", "quick"]
