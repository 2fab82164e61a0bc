"""Reads back what every node holds, once the load has stopped."""

import time
from concurrent.futures import ThreadPoolExecutor

from .client import Reply, Stuck, wait_until
from .cluster import Cluster
from .history import FinalEvent, History, Sighting
from .load import fingerprint
from .site import Site


def read_final_state(cluster: Cluster, history: History) -> None:
    sites = list(cluster.sites.values())
    try:
        wait_until("no map or message is owed", lambda: all(_owes_nothing(site) for site in sites), 90)
    except Stuck as stuck:
        history.surprises.append(str(stuck))
    time.sleep(2)  # The last version must reach the followers.
    seen = {(sighting.event, sighting.version, sighting.part)
            for sighting in history.sightings if sighting.part != "created"}
    events = sorted({write.event for write in history.writes})
    with ThreadPoolExecutor(len(sites)) as pool:
        held = pool.map(lambda site: _read_node(site, events, seen, history), sites)
        history.final = dict(zip(cluster.sites, held))


def _owes_nothing(site: Site) -> bool:
    metrics = site.get("/metrics")
    owed = [float(line.split()[-1]) for line in metrics.body.decode().splitlines()
            if line.startswith(("vshake_queue_depth", "vshake_webhook_backlog"))]
    return bool(owed) and not any(owed)


def _read_node(site: Site, events: list[str], seen: set[tuple[str, int, str]], history: History) -> dict[str, FinalEvent]:
    def get(path: str) -> Reply | None:
        reply = site.get(f"/api/v1/events/{path}")
        if reply.status != 200:
            history.surprises.append(f"at the end, {path} at {site.name} got {reply}")
        return reply if reply.status == 200 else None

    def get_product(event: str, version: int, product: str) -> Reply | None:
        if reply := get(f"{event}/maps/{version}/{product}"):
            history.sightings.append(Sighting(time.time(), site.name, event, version, product, fingerprint(reply)))
        return reply

    held = {}
    for event in events:
        document, maps, observations = get(event), get(f"{event}/maps"), get(f"{event}/observations")
        if not (document and maps and observations):
            continue
        stations = [station["station"] for station in observations.json()["stations"]]
        held[event] = FinalEvent(document.json(), maps.json()["maps"], stations, {})
        for version in held[event].versions:
            number = version["version"]
            history.sightings.append(Sighting(time.time(), site.name, event, number, "created", version["created"]))
            if reply := get_product(event, number, "stations.geojson"):
                held[event].stations_by_version[number] = [
                    feature["properties"]["station"] for feature in reply.json()["features"]]
    for event, number, product in sorted(seen):
        if product != "stations.geojson":
            get_product(event, number, product)
    return held
