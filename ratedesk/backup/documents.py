"""The stored files that rows refer to."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Model

from filings import storage

Users = dict[str, list[str]]
"""For each hash, the rows that refer to it."""


def referenced(models: Iterable[type[Model]]) -> Users:
    """A column named `sha256`, or `something_sha256`, holds the hash of a stored file."""
    users: Users = defaultdict(list)
    for model in models:
        for field in model._meta.local_concrete_fields:
            if field.name.rpartition("_")[2] == "sha256":
                for pk, sha256 in model._base_manager.values_list("pk", field.name):
                    if sha256:
                        users[sha256].append(f"{model._meta.label} {pk}")
    return dict(users)


def faults(users: Users) -> list[str]:
    return [
        f"{sha256} is {fault} ({', '.join(rows)})"
        for sha256, rows in users.items()
        if (fault := storage.fault_of(sha256))
    ]
