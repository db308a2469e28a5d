import pytest


@pytest.fixture(autouse=True)
def _quick_reader(request, monkeypatch):
    """Tests with a database read files in process, unless they ask for `real_sandbox`."""
    has_database = {"db", "transactional_db"} & set(request.fixturenames)
    has_database = has_database or request.node.get_closest_marker("django_db")
    if has_database and "real_sandbox" not in request.fixturenames:
        from tests.support.application.app import QuickReader

        monkeypatch.setattr("filings.jobs.reading.Sandbox", QuickReader)
        monkeypatch.setattr("filings.labels.one_child", lambda m: QuickReader(mappings=m))
        monkeypatch.setattr("filings.web.printed.one_child", QuickReader)
        monkeypatch.setattr("filings.jobs.sorting.Sandbox", QuickReader)
        monkeypatch.setattr("reviews.services.recorded_answers.Sandbox", QuickReader)


@pytest.fixture
def real_sandbox():
    return None


@pytest.fixture
def reviewer(db):
    from tests.support.application.app import user

    return user("reviewer", "reviewer")


@pytest.fixture
def supervisor(db):
    from tests.support.application.app import user

    return user("supervisor", "supervisor")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """SQLite empties its tables between tests by DELETE, which the record's trigger refuses."""
    from django.db import connection

    if connection.vendor == "sqlite":
        with django_db_blocker.unblock(), connection.cursor() as cursor:
            cursor.execute("DROP TRIGGER event_no_delete")
