"""LibreOffice opening and recalculating workbooks. A macro does it, so that nothing is saved."""

import shutil
import subprocess
from pathlib import Path

from benchmarks.measuring import timed

_MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
 script:language="StarBasic">
Sub Main
  Dim options(0) As New com.sun.star.beans.PropertyValue
  options(0).Name = "Hidden"
  options(0).Value = True
  began = GetSystemTicks()
  For Each url In Array({urls})
    book = StarDesktop.loadComponentFromURL(url, "_blank", 0, options())
    book.calculateAll()
    book.close(True)
  Next
  Open "{result}" For Output As #1
  Print #1, GetSystemTicks() - began
  Close #1
  StarDesktop.terminate()
End Sub
</script:module>
"""


class LibreOffice:
    missing = "" if shutil.which("soffice") else "LibreOffice is not installed"

    def __init__(self, profile: Path, workbooks: list[Path]) -> None:
        self._profile, self._result = profile, profile / "milliseconds"
        self._run("--terminate_after_init")
        urls = ", ".join(f'"{each.as_uri()}"' for each in workbooks)
        macro = _MACRO.format(urls=urls, result=self._result)
        (profile / "user/basic/Standard/Module1.xba").write_text(macro)

    def recalculate(self) -> tuple[float, float]:
        """Seconds for the whole process, and for the workbooks alone."""
        self._result.unlink(missing_ok=True)
        whole = timed(lambda: self._run("macro:///Standard.Module1.Main"))
        return whole, int(self._result.read_text()) / 1000

    def _run(self, argument: str) -> None:
        profile = f"-env:UserInstallation={self._profile.as_uri()}"
        command = ["soffice", profile, "--headless", "--norestore", argument]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
