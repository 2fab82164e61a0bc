#!/usr/bin/env python3
"""Fits the scale and the spread G of grid/impact/casualties.cpp to past earthquakes.

Usage: fit_casualties.py PLACES_JSON:DEATHS...
Each file comes from `vshake map --products places.json`. docs/impact.md lists the earthquakes and their tolls.
"""

import json
import math
import sys
from statistics import NormalDist

THETA, BETA = 17.475254, 0.239192
# Missing a disaster is the worse error, and six earthquakes understate the spread.
CAUTION, LEAST_SPREAD = 2.0, 2.0
below = NormalDist().cdf


def unscaled_deaths(path: str) -> float:
    with open(path, encoding="utf-8") as file:
        places = json.load(file)["places"]
    shaken = [place for place in places if place["intensity"] >= 4.5]
    return sum(one["population"] * below(math.log(min(one["intensity"], 9) / THETA) / BETA) for one in shaken)


def log_likelihood(events: list[tuple[float, float]], scale: float, spread: float) -> float:
    """A toll of n stands for n to n + 1, so that a toll of none counts too."""
    total = 0.0
    for unscaled, dead in events:
        low = below(math.log(dead / (scale * unscaled)) / spread) if dead > 0 else 0.0
        total += math.log(max(below(math.log((dead + 1) / (scale * unscaled)) / spread) - low, 1e-300))
    return total


def fit(events: list[tuple[float, float]]) -> tuple[float, float]:
    trials = [(10 ** (-step / 50), tenths / 10) for step in range(150) for tenths in range(10, 41)]
    scale, spread = max(trials, key=lambda trial: log_likelihood(events, *trial))
    return round(CAUTION * scale, 2), max(spread, LEAST_SPREAD)


def levels(median: float, spread: float) -> str:
    edges = [0.0, *(below(math.log(limit / median) / spread) for limit in (1, 100, 1000)), 1.0]
    return " ".join(f"{100 * (high - low):3.0f}" for low, high in zip(edges, edges[1:]))


def main(arguments: list[str]) -> None:
    paths = [argument.rpartition(":")[0] for argument in arguments]
    events = [(max(unscaled_deaths(path), 1e-6), float(one.rpartition(":")[2])) for path, one in zip(paths, arguments)]
    scale, spread = fit(events)
    print(f"scale {scale:.3f}, G {spread}; per cent green, yellow, orange and red:")
    for index, (unscaled, dead) in enumerate(events):
        other_scale, other_spread = fit(events[:index] + events[index + 1 :])
        print(f"{paths[index]}: {dead:.0f} dead, unscaled {unscaled:.0f}; fitted {levels(scale * unscaled, spread)};",
              f"left out {levels(other_scale * unscaled, other_spread)}")


if __name__ == "__main__":
    main(sys.argv[1:])
