from django.template import Context, Template

from filings.charts import Chart

LABEL = '</text><script>alert("x")</script> & \x00 url(#a)'


def test_a_chart_keeps_text_as_text_and_needs_no_inline_style():
    spec = {
        "data": {"values": [{"name": LABEL, "rate": 3.0}, {"name": "B", "rate": float("nan")}]},
        "mark": {"type": "bar", "clip": True},
        "encoding": {
            "y": {"field": "name", "type": "nominal", "axis": {"labelLimit": 900}},
            "x": {"field": "rate", "type": "quantitative"},
        },
    }
    chart = Chart('Rates of "all"', spec, ["Name", "Rate"], [[LABEL, "3.00"]])
    html = Template("{% load charts %}{% chart it %}").render(Context({"it": chart}))
    assert html.count("&lt;script&gt;") == 2
    assert "<script" not in html
    assert "style=" not in html
    assert 'role="img" aria-label="Rates of &quot;all&quot;"' in html
    assert '<td class="num">3.00</td>' in html
