from typing import Any

from django import template

from ratecalc.reading.intake import limits

register = template.Library()


@register.inclusion_tag("filings/_dropzone.html")
def dropzone(action: str) -> dict[str, Any]:
    return {
        "action": action,
        "most_files": limits.FILES,
        "most_bytes": limits.FILE_BYTES,
        "most_megabytes": limits.megabytes(limits.FILE_BYTES),
    }
