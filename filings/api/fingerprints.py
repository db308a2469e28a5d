from typing import Any

from rest_framework import serializers


def fingerprint_field(source: str, **more: Any) -> serializers.CharField:
    """For a request's body. `source` names the route that hands the fingerprint out."""
    return serializers.CharField(
        required=False,
        write_only=True,
        help_text=f"From {source}. A 409 names whatever has changed since.",
        **more,
    )
