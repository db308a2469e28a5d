"""The fields that approved rates are asked for by."""

import re
from datetime import UTC, datetime
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from ratecalc.core.labels import fold
from ratecalc.exports.puf_writer import decimals
from ratecalc.pennsylvania.counties import COUNTIES, County, find_county, nearest_county
from reviews.rates.quotes import NOT_A_ZIP_CODE, ZIP_CODE


class Word(serializers.ChoiceField):
    """A choice in any case or spacing: bronze, Small group."""

    def to_internal_value(self, data: Any) -> Any:
        choices = {fold(str(choice)): choice for choice in self.choices}
        return super().to_internal_value(choices.get(fold(str(data)), data))


class CountyField(serializers.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(help_text="A name or FIPS code: Lancaster, 42071.", **kwargs)

    def run_validation(self, *args: Any, **kwargs: Any) -> County:
        name = super().run_validation(*args, **kwargs)
        if county := find_county(name):
            return county
        close = nearest_county(name, COUNTIES)
        hint = f" Is {close.name} meant?" if close else ""
        raise serializers.ValidationError(f"Pennsylvania has no such county.{hint}")


class ZipCode(serializers.RegexField):
    def __init__(self, **kwargs: Any) -> None:
        said = "It settles a county that a plan serves only in part."
        super().__init__(
            ZIP_CODE, help_text=said, error_messages={"invalid": NOT_A_ZIP_CODE}, **kwargs
        )

    def run_validation(self, *args: Any, **kwargs: Any) -> str:
        return str(super().run_validation(*args, **kwargs))[:5]


class NullIfEmpty(serializers.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_null=True, **kwargs)

    def to_representation(self, value: str) -> Any:
        return value or None


class Moment(serializers.DateTimeField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(default_timezone=UTC, **kwargs)

    def to_internal_value(self, value: Any) -> datetime:
        # The + of an offset arrives as a space where the client did not escape it.
        return super().to_internal_value(re.sub(r"(T\S+) ([0-9:]+)$", r"\1+\2", str(value)))


@extend_schema_field({"type": "string", "pattern": r"^[0-9]+\.[0-9]{2}$", "example": "319.26"})
class Dollars(serializers.Field[int, str, str, Any]):
    """From cents."""

    def to_representation(self, value: int) -> str:
        return decimals([value])[0]


class Limit(Dollars):
    """From dollars: a deductible or maximum, in network and first tier."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_null=True, **kwargs)

    def to_representation(self, value: float) -> str:
        return f"{value:.2f}"
