"""What a web process does as it starts, so that its first visitor does not wait for it."""

import ctypes
import platform

from django.template.loader import get_template
from django.urls import reverse

from filings import kept
from ratedesk.folders import ASSETS

# glibc's M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX. By default each thread keeps the
# memory of the largest page that it has served: 50 MB in all, with a filing of 1,000 plans.
_MALLOC = {-1: 2**22, -3: 2**20, -8: 1}


def warm_up() -> None:
    if platform.libc_ver()[0] == "glibc":
        for option, value in _MALLOC.items():
            ctypes.CDLL(None).mallopt(option, value)
    reverse("home")  # which loads every page, and the engine with them
    kept.get_ready()
    folder = ASSETS / "templates"
    for path in folder.rglob("*.html"):
        get_template(path.relative_to(folder).as_posix())
