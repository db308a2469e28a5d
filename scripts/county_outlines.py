"""Cut Pennsylvania's counties out of the Census Bureau's outlines, as SVG paths.

    npm pack us-atlas@3.0.1 && tar xzf us-atlas-3.0.1.tgz
    python scripts/county_outlines.py package/counties-10m.json > reviews/market/outlines.json

us-atlas redistributes the Bureau's cartographic boundary files of 2017, which are in the public
domain, as TopoJSON.
"""

import json
import math
import sys
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

Point = tuple[float, float]

PENNSYLVANIA = "42"
WIDTH, MARGIN = 1000, 4
SQUEEZE = math.cos(math.radians(41))
"""A degree of longitude against one of latitude, in the middle of the state."""


def ring(topology: dict[str, Any], arcs: list[int]) -> list[Point]:
    scale_x, scale_y = topology["transform"]["scale"]
    points: list[Point] = []
    for index in arcs:
        steps = topology["arcs"][index if index >= 0 else ~index]
        arc = list(accumulate(steps, lambda at, step: (at[0] + step[0], at[1] + step[1])))
        arc = arc if index >= 0 else arc[::-1]
        points += [(x * scale_x * SQUEEZE, -y * scale_y) for x, y in arc[bool(points) :]]
    return points


def centroid(points: list[Point]) -> Point:
    edges = [(a, b, a[0] * b[1] - b[0] * a[1]) for a, b in pairwise(points)]
    area = 3 * sum(cross for _, _, cross in edges)
    x, y = (sum((a[i] + b[i]) * cross for a, b, cross in edges) / area for i in (0, 1))
    return round(x), round(y)


def main(source: Path) -> None:
    topology = json.loads(source.read_text())
    counties = {}
    for county in topology["objects"]["counties"]["geometries"]:
        if county["id"].startswith(PENNSYLVANIA):
            polygons = county["arcs"] if county["type"] == "MultiPolygon" else [county["arcs"]]
            counties[county["id"]] = [ring(topology, polygon[0]) for polygon in polygons]
    xs, ys = zip(*(p for rings in counties.values() for each in rings for p in each), strict=True)
    left, top = min(xs), min(ys)
    zoom = (WIDTH - 2 * MARGIN) / (max(xs) - left)
    outlines = {}
    for fips, rings in sorted(counties.items()):
        drawn = [
            [((x - left) * zoom + MARGIN, (y - top) * zoom + MARGIN) for x, y in each]
            for each in rings
        ]
        path = "".join("M" + " ".join(f"{x:.0f},{y:.0f}" for x, y in each) + "Z" for each in drawn)
        x, y = centroid(max(drawn, key=len))
        outlines[fips] = {"x": x, "y": y, "path": path}
    height = round((max(ys) - top) * zoom) + 2 * MARGIN
    lines = ",\n".join(f'"{fips}": {json.dumps(each)}' for fips, each in outlines.items())
    print(f'{{"width": {WIDTH}, "height": {height}, "counties": {{\n{lines}\n}}}}')


if __name__ == "__main__":
    main(Path(sys.argv[1]))
