"""The steady load: synthetic earthquakes and stations, written and read at every site."""

import hashlib
import itertools
import random
import threading
import time
import traceback
from collections.abc import Callable
from datetime import datetime, timezone

from . import network
from .client import NGINX_PORT, VSHAKE_PORT, Reply, request
from .history import History, Json, Read, Sighting, Write

EVENT_PREFIX = "synthetic-"
WRITE_PERIOD_S = 1.5
READ_PERIOD_S = 0.5
EVENT_PERIOD_S = 20
CORE_PRODUCTS = ("intensity.tif", "pga.tif", "pgv.tif", "contours.geojson", "zones.geojson", "stations.geojson",
                 "info.json")


def synthetic_origin(event: str) -> Json:
    """Strong enough that its first map is owed to every subscriber."""
    return {"id": event, "time": datetime.now(timezone.utc).isoformat(timespec="seconds"), "lon": 26.7, "lat": 45.7,
            "depth_km": 110, "magnitude": 7.0, "magnitude_type": "Mw"}


def synthetic_station(code: str, chance: random.Random) -> Json:
    return {"station": code, "lon": round(chance.uniform(24.5, 28), 3), "lat": round(chance.uniform(44.2, 47), 3),
            "pga_cm_s2": round(chance.uniform(50, 150), 1), "pgv_cm_s": round(chance.uniform(5, 15), 1)}


def fingerprint(product: Reply) -> str:
    return f"{hashlib.sha256(product.body).hexdigest()[:16]} {product.headers.get('etag')}"


class Load:
    """Each client runs at its site, so a site that is cut off is still asked to write, and must not say yes."""

    def __init__(self, history: History, seed: int) -> None:
        self._history = history
        self._seed = seed
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []
        self._event = ""

    def start(self) -> None:
        self._spawn(None, self._make_earthquakes)
        for site in network.ADDRESSES:
            self._spawn(site, self._post_stations, site, False)
            self._spawn(site, self._post_stations, site, True)
            self._spawn(site, self._read, site, "vshake")
            self._spawn(site, self._read, site, "nginx")

    def stop(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join()

    def _spawn(self, site: str | None, job: Callable[..., None], *arguments: object) -> None:
        chance = random.Random(f"{self._seed} {len(self._threads)}")

        def run() -> None:
            try:
                if site:
                    network.move_thread_to(site)
                job(chance, *arguments)
            except Exception:  # A client that died in silence would leave less to check.
                self._history.surprises.append(f"a client stopped: {traceback.format_exc()}")

        self._threads.append(threading.Thread(target=run, daemon=True))
        self._threads[-1].start()

    def _post(self, sites: list[str], path: str, body: Json, timeout_s: float) -> tuple[str, Reply, int] | None:
        """Repeats a write, at each site in turn, until it is acknowledged. Gives the site, the reply and the tries."""
        for tries, site in enumerate(itertools.cycle(sites), 1):
            reply = request(network.ADDRESSES[site], NGINX_PORT, f"/api/v1{path}", body, timeout_s)
            if 200 <= reply.status < 300:
                self._note_version(site, reply.json())
                return site, reply, tries
            if reply.status not in (0, 502, 503, 504):
                self._history.surprises.append(f"POST {path} at {site} got {reply}")
                break
            if reply.status == 503 and "retry-after" not in reply.headers:
                self._history.surprises.append(f"POST {path} at {site} got no Retry-After with {reply}")
            if self._stopping.wait(0.5):
                break
        return None

    def _make_earthquakes(self, chance: random.Random) -> None:
        """Each earthquake is created and revised, and one in three is cancelled after it has been mapped."""
        for number in itertools.count(1):
            sites = chance.sample(list(network.ADDRESSES), 3)
            event = f"{EVENT_PREFIX}{number}"
            origin = synthetic_origin(event)
            if not (created := self._post(sites, "/events", origin, 5)):
                return
            self._history.writes.append(Write(time.time(), created[0], "origin", event, origin["magnitude"]))
            previous, self._event = self._event, event
            if self._stopping.wait(EVENT_PERIOD_S / 2):
                return
            # A try that got no answer may still arrive, and would rightly undo a revision.
            if created[2] == 1 and (revised := self._post(sites, "/events", origin | {"magnitude": 7.4}, 5)):
                self._history.writes.append(Write(time.time(), revised[0], "origin", event, 7.4))
            if self._stopping.wait(EVENT_PERIOD_S / 2):
                return
            is_mapped = any(seen.event == previous for seen in reversed(self._history.sightings))
            if number % 3 == 0 and is_mapped:
                if cancelled := self._post(sites, f"/events/{previous}/cancel", {"reason": "trial"}, 5):
                    self._history.writes.append(Write(time.time(), cancelled[0], "cancel", previous, None))

    def _post_stations(self, chance: random.Random, site: str, waits: bool) -> None:
        period_s = WRITE_PERIOD_S * (5 if waits else 1)
        for number in itertools.count(1):
            if self._stopping.wait(period_s * chance.uniform(0.8, 1.2)):
                return
            event, code = self._event, f"{site.upper()}{'W' if waits else 'P'}.S{number}"
            if not event:
                continue
            path = f"/events/{event}/observations" + ("?wait=true" if waits else "")
            if posted := self._post([site], path, {"stations": [synthetic_station(code, chance)]}, 70 if waits else 15):
                reply = posted[1]
                version = reply.json()["latest_map"]["version"] if waits and reply.status == 200 else None
                self._history.writes.append(Write(time.time(), site, "station", event, code, version))

    def _read(self, chance: random.Random, site: str, through: str) -> None:
        """Reads what a node promises even without its database: the events, their versions and their latest maps."""
        def get(path: str) -> Reply | None:
            start = time.time()
            port = NGINX_PORT if through == "nginx" else VSHAKE_PORT
            reply = request(network.ADDRESSES[site], port, f"/api/v1{path}")
            problem = None if reply.status == 200 else str(reply)
            self._history.reads.append(Read(start, time.time(), site, through, path, problem))
            return None if problem else reply

        while not self._stopping.wait(READ_PERIOD_S * (2 if through == "nginx" else 1)):
            if not (listing := get("/events?limit=3")):
                continue
            mapped = [event for event in listing.json()["events"]
                      if event["latest_map"] and event["id"].startswith(EVENT_PREFIX)]
            for event in mapped:
                self._note_version(site, event)
            if not mapped:
                continue
            event_id, product = chance.choice(mapped)["id"], chance.choice((*CORE_PRODUCTS, None))
            if product is None:
                get(f"/events/{event_id}/maps")
            elif reply := get(f"/events/{event_id}/maps/latest/{product}"):
                version = int(reply.headers["x-map-version"])
                # nginx weakens the ETag of what it unpacks, so only a node's own is compared.
                content = fingerprint(reply) if through == "vshake" else fingerprint(reply).split()[0]
                self._history.sightings.append(Sighting(time.time(), site, event_id, version, product, content))

    def _note_version(self, site: str, event: Json) -> None:
        if latest := event.get("latest_map"):
            self._history.sightings.append(
                Sighting(time.time(), site, event["id"], latest["version"], "created", latest["created"]))
