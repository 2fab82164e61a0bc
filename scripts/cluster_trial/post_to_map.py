"""Times a post until its map is published, on the cluster and on a SQLite server beside it."""

import random
import statistics
import time

from .client import VSHAKE_PORT, Stuck, request, wait_until
from .cluster import Cluster
from .load import synthetic_origin, synthetic_station

STATIONS = 150
TARGET_RATIO = 1.5
SQLITE_PORT = 8081


def time_post_to_map(cluster: Cluster, posts: int, seed: int) -> dict[str, float]:
    """The median seconds by server. The servers take turns, so that other load on the machine falls on all alike."""
    roles = cluster.wait_until_whole()
    leader, follower = cluster.sites[roles["leader"]], cluster.sites[roles["follower"]]
    leader.run_vshake("sqlite", ["--data-dir", leader.folder / "sqlite", "--listen", f"{leader.address}:{SQLITE_PORT}"])
    wait_until("the SQLite server is ready", lambda: request(leader.address, SQLITE_PORT, "/readyz").status == 200)
    servers = {"SQLite": (leader.address, SQLITE_PORT), "the leader": (leader.address, VSHAKE_PORT),
               "a follower": (follower.address, VSHAKE_PORT)}

    def post_s(server: str, path: str, body: object) -> float:
        start = time.monotonic()
        reply = request(*servers[server], f"/api/v1{path}?wait=true", body, 90)
        if reply.status not in (200, 201) or reply.json()["map_state"] != "published":
            raise Stuck(f"a timed post to {server} got {reply}")
        return time.monotonic() - start

    chance = random.Random(seed)
    times: dict[str, list[float]] = {server: [] for server in servers}
    for number in range(posts):
        stations = {"stations": [synthetic_station(f"XX.S{index}", chance) for index in range(STATIONS)]}
        for index, server in chance.sample(list(enumerate(servers)), len(servers)):
            event = f"timed-{number}-{index}"
            post_s(server, "/events", synthetic_origin(event))
            time.sleep(0.5)  # The nodes share this machine, and the followers are still copying the first map.
            times[server].append(post_s(server, f"/events/{event}/observations", stations))
    leader.kill("sqlite")
    return {server: statistics.median(seconds) for server, seconds in times.items()}


def report_post_to_map(medians_s: dict[str, float]) -> bool:
    """Returns whether the target was met."""
    print(f"\nPost to map, with {STATIONS} stations on the default grid (target: {TARGET_RATIO} times SQLite's):")
    for server, seconds in medians_s.items():
        print(f"  {server}: {seconds:.3f} s, {seconds / medians_s['SQLite']:.2f} times")
    return max(medians_s.values()) <= TARGET_RATIO * medians_s["SQLite"]
