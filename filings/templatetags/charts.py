from typing import Any

from django import template

from filings.charts import Chart

register = template.Library()


@register.inclusion_tag("filings/_chart.html")
def chart(chart: Chart) -> dict[str, Any]:
    """The chart, with its table folded away beneath it."""
    return {"chart": chart}
