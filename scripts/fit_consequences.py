#!/usr/bin/env python3
"""Fits the two constants of grid/impact/consequences.cpp to past earthquakes, and leaves each out in turn.

Usage: fit_consequences.py PLACES_FILE PLACES_JSON:INJURED:DWELLINGS...
PLACES_FILE comes from `vshake region --census --boundaries --buildings`, and each PLACES_JSON from
`vshake map --products places.json` with those places. Leave a toll empty if it is not known. docs/impact.md lists them.
"""

import json
import math
import sys
from dataclasses import dataclass
from functools import cache
from statistics import geometric_mean

# By the column of the places file: the vulnerability index, and the factor on the share that is injured.
CLASSES = {
    "dwellings_a": (0.90, 1),
    "dwellings_b": (0.74, 1),
    "dwellings_c": (0.58, 1),
    "dwellings_d": (0.42, 1),
    "dwellings_in_pre_1977_blocks": (0.90, 10),
}


@dataclass
class Place:
    intensity: float
    sigma: float
    is_in_bucharest: bool
    counts: dict[str, int]


@dataclass
class Earthquake:
    name: str
    places: list[Place]
    injured: float | None
    dwellings: float | None


@cache
def unusable_share(demand: float) -> float:
    """Sums the beta distribution of the grades from 4 to 6."""
    mean = 2.5 * (1 + math.tanh((demand - 13.1) / 2.3))
    r = 8 * (0.007 * mean**3 - 0.0525 * mean**2 + 0.2875 * mean)
    points = [(4 + (step + 0.5) / 100) / 6 for step in range(200)]
    return sum(x ** (r - 1) * (1 - x) ** (7 - r) for x in points) / 600 * math.gamma(8) / math.gamma(r) / math.gamma(8 - r)


def toll(places: list[Place], shift: float, score: float = 0) -> tuple[float, float]:
    """Gives the unusable dwellings, and their people weighted by the factors of injury."""
    dwellings = people = 0.0
    for place in places:
        intensity = place.intensity + score * math.hypot(0.8 * place.sigma, 0.3)
        if intensity <= 5.5:
            continue
        occupants = place.counts["population"] / sum(place.counts[column] for column in CLASSES)
        for column, (index, factor) in CLASSES.items():
            lost = min(intensity - 5.5, 1) * place.counts[column] * unusable_share(round(intensity + shift + 6.25 * index, 2))
            dwellings += lost
            people += lost * occupants * factor
    return dwellings, people


def fit(earthquakes: list[Earthquake]) -> tuple[float, float]:
    """With no count of dwellings, the method stays as it was published."""

    def misfit(shift: float) -> float:
        return sum(math.log(toll(one.places, shift)[0] / one.dwellings) ** 2 for one in earthquakes if one.dwellings)

    shift = min((-tenths / 10 for tenths in range(30)), key=misfit)
    return shift, geometric_mean(one.injured / toll(one.places, shift)[1] for one in earthquakes if one.injured)


def ranges(places: list[Place], shift: float, share: float) -> str:
    low, high = toll(places, shift, -1.2816), toll(places, shift, 1.2816)
    return f"{share * low[1]:.0f}-{share * high[1]:.0f} injured, {low[0]:.0f}-{high[0]:.0f} dwellings"


def read_earthquake(argument: str, counts: dict[str, dict[str, int]]) -> Earthquake:
    path, injured, dwellings = argument.rsplit(":", 2)
    with open(path, encoding="utf-8") as file:
        listed = [one for one in json.load(file)["places"] if one["country"] == "RO"]
    places = [
        Place(one["intensity"], (one["intensity_high"] - one["intensity"]) / 1.6449, one["county_code"] == "B", counts[one["siruta"]])
        for one in listed
    ]
    return Earthquake(path, places, float(injured) if injured else None, float(dwellings) if dwellings else None)


def main(places_file: str, *arguments: str) -> None:
    with open(places_file, encoding="utf-8") as file:
        counts = {one["properties"]["siruta"]: one["properties"] for one in json.load(file)["features"]}
    earthquakes = [read_earthquake(argument, counts) for argument in arguments]
    shift, share = fit(earthquakes)
    print(f"shift {shift}, share injured {share:.3f}. The ranges are not yet rounded or narrowed.")
    for one in earthquakes:
        whole, capital = toll(one.places, shift), toll([place for place in one.places if place.is_in_bucharest], shift)
        print(f"{one.name}: {ranges(one.places, shift, share)}")
        print(f"  left out: {ranges(one.places, *fit([other for other in earthquakes if other is not one]))}")
        print(f"  Bucharest has {capital[1] / whole[1]:.0%} of the injured, and {capital[0] / whole[0]:.0%} of the dwellings")


if __name__ == "__main__":
    main(*sys.argv[1:])
