"""The promises that a history must keep. Each function yields the breaches of one."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime

from .history import FinalEvent, History, Json, Read


def _final_events(history: History) -> Iterator[tuple[str, FinalEvent]]:
    for site, events in history.final.items():
        for event, final in events.items():
            yield f"{event} at {site}", final


def lost_inputs(history: History) -> Iterator[str]:
    for site, events in history.final.items():
        for write in history.writes:
            final = events.get(write.event)
            if final is None:
                is_kept = False
            elif write.kind == "station":
                is_kept = final.stations.count(write.value) == 1
            elif write.kind == "origin":
                is_kept = final.document["magnitude"] >= write.value  # The load only ever raises a magnitude.
            else:
                is_kept = final.document["status"] == "cancelled"
            if not is_kept:
                yield f"{site} does not hold {write}"


def versions_with_two_contents(history: History) -> Iterator[str]:
    contents: dict[tuple[str, int, str, int], dict[str, str]] = defaultdict(dict)
    for seen in history.sightings:
        for index, word in enumerate(seen.content.split()):
            contents[seen.event, seen.version, seen.part, index].setdefault(word, seen.site)
    for message in history.messages:
        latest = message["event"]["latest_map"]
        contents[message["event"]["id"], latest["version"], "created", 0].setdefault(latest["created"], "a message")
    for (event, version, part, _), sources in contents.items():
        if len(sources) > 1:
            yield f"{part} of {event} version {version} was {sources}"


def gaps_in_versions(history: History) -> Iterator[str]:
    highest: dict[str, int] = defaultdict(int)
    for seen in history.sightings:
        highest[seen.event] = max(highest[seen.event], seen.version)
    for name, final in _final_events(history):
        numbers, last = [version["version"] for version in final.versions], highest[final.document["id"]]
        if numbers != list(range(1, last + 1)):
            yield f"{name} has versions {numbers}, and {last} was seen"


def missing_maps(history: History) -> Iterator[str]:
    for name, final in _final_events(history):
        if final.document["map_state"] != "published":
            yield f"{name} is {final.document['map_state']}"
        mapped: set[str] = set()
        for number, stations in sorted(final.stations_by_version.items()):
            # Stations are only added, so a map with fewer was built from stale inputs.
            if dropped := mapped - set(stations):
                yield f"version {number} of {name} dropped {sorted(dropped)}"
            mapped = set(stations)
        if mapped != set(final.stations):
            yield f"the last map of {name} differs from its inputs by {sorted(mapped ^ set(final.stations))}"
        if final.versions and (final.versions[-1]["status"] == "cancelled") != (final.document["status"] == "cancelled"):
            yield f"the last map of {name} is {final.versions[-1]['status']}, and the event {final.document['status']}"
    for write in history.writes:
        for site, events in history.final.items():
            if write.waited_for_version and write.event in events:
                if write.value not in events[write.event].stations_by_version.get(write.waited_for_version, []):
                    yield f"at {site}, the map that was waited for lacks {write}"


def missing_messages(history: History) -> Iterator[str]:
    """A message may come twice under one id. What the last one says must be as good as true: see docs/feeds.md."""
    by_id: dict[str, Json] = {}
    told: dict[str, list[Json]] = defaultdict(list)
    for message in history.messages:
        if message["id"] not in by_id:
            by_id[message["id"]] = message
            told[message["event"]["id"]].append(message)
        elif message != by_id[message["id"]]:
            yield f"message {message['id']} had two contents"
    for event, final in next(iter(history.final.values()), {}).items():
        types = [message["type"] for message in told[event]]
        is_cancelled = final.document["status"] == "cancelled"
        if types[:1] != ["new"] or types.count("new") != 1 or types.count("cancelled") != is_cancelled:
            yield f"{event} is {final.document['status']}, and its messages were {types}"
            continue
        versions = [message["event"]["latest_map"]["version"] for message in told[event]]
        if versions != sorted(versions):
            yield f"the messages of {event} came in the order of versions {versions}"
        if not is_cancelled and final.document["latest_map"] and _is_news(told[event][-1]["event"], final.document):
            yield f"the last message of {event} is of version {versions[-1]}, and an update is owed"


def _is_news(told: Json, now: Json) -> bool:
    before, after = told["latest_map"]["summary"], now["latest_map"]["summary"]
    return (abs(told["magnitude"] - now["magnitude"]) >= 0.2 or before["max_degree"] != after["max_degree"]
            or abs(before["max_intensity"] - after["max_intensity"]) > 0.305  # 0.3, between two rounded figures
            or before["stations_used"] == 0 < after["stations_used"])


def is_excused(read: Read, history: History) -> bool:
    """Only a process that is killed or frozen may fail a read. nginx must get round its vshake, and a cut excuses none."""
    return any(fault.site == read.site and read.through in fault.down
               and read.end >= fault.down[read.through][0] and read.start <= fault.down[read.through][1]
               for fault in history.faults)


def is_of_unfetched_first_map(read: Read, history: History) -> bool:
    """The one read that docs/cluster.md lets fail: a first map, published in the last second before a fault."""
    if not (read.problem or "").startswith("503") or "/maps/latest/" not in read.path:
        return False
    created = [datetime.fromisoformat(seen.content).timestamp() for seen in history.sightings
               if (seen.event, seen.version, seen.part) == (read.path.split("/")[2], 1, "created")]
    return bool(created) and any(0 <= fault.start - created[0] <= 1 and fault.start <= read.end <= fault.end
                                 for fault in history.faults)


def failed_reads(history: History) -> Iterator[str]:
    for read in history.reads:
        if read.problem and not is_excused(read, history) and not is_of_unfetched_first_map(read, history):
            yield str(read)


PROMISES: dict[str, Callable[[History], Iterator[str]]] = {
    "No acknowledged input is lost or doubled": lost_inputs,
    "No version has two contents": versions_with_two_contents,
    "No version number is missing": gaps_in_versions,
    "Every owed map is published": missing_maps,
    "Every owed message is delivered": missing_messages,
    "Reads never stop": failed_reads,
    "Nothing else goes wrong": lambda history: iter(history.surprises),
}
