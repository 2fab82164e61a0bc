"""What the clients did and saw, and what the nodes hold at the end. Times are Unix seconds."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

Json = dict[str, Any]


def unix_time(stamp: str) -> float:
    return datetime.fromisoformat(stamp).timestamp()


@dataclass
class Write:
    """An input that a node acknowledged."""
    time: float
    site: str
    kind: Literal["origin", "station", "cancel"]
    event: str
    value: str | float | None  # the station's code, or the magnitude
    waited_for_version: int | None = None  # the map that ?wait=true said includes it


@dataclass
class Read:
    start: float
    end: float
    site: str
    through: Literal["nginx", "vshake"]
    path: str
    problem: str | None


@dataclass
class Sighting:
    """One node's word on what a version holds."""
    time: float
    site: str
    event: str
    version: int
    part: str  # a product, or "created" for the version's time stamp
    content: str  # a product's hash and ETag, or the time stamp


@dataclass
class Fault:
    kind: str
    site: str
    is_brief: bool  # healed after a set time, whether or not the others had taken over
    start: float
    healed: float = float("inf")
    end: float = float("inf")  # when the cluster was whole again
    # While the site's vshake, or its nginx, was killed or frozen. Nothing else excuses a failed read.
    down: dict[str, tuple[float, float]] = field(default_factory=dict)


@dataclass
class FinalEvent:
    """An event as one node gives it once the load has stopped."""
    document: Json
    versions: list[Json]
    stations: list[str]
    stations_by_version: dict[int, list[str]]


@dataclass
class History:
    writes: list[Write] = field(default_factory=list)
    reads: list[Read] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)
    messages: list[Json] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    # Replies that the API does not allow, and whatever else went wrong on the way.
    surprises: list[str] = field(default_factory=list)
    # By site, and then by event.
    final: dict[str, dict[str, FinalEvent]] = field(default_factory=dict)
