"""The kinds of fault, their seeded order, and how each is made and healed."""

import random
import signal
import time
from dataclasses import dataclass
from typing import Literal

from . import network
from .client import wait_until
from .cluster import Cluster
from .history import Fault, History, unix_time
from .site import Site

Action = Literal["kill vshake", "freeze vshake", "kill postgres", "cut", "power off"]


@dataclass(frozen=True)
class Kind:
    action: Action
    role: str  # whose site it strikes
    share: int  # of each 25 faults
    target_s: int  # for the time without writes, and without maps


KINDS = {
    "kill-leader": Kind("kill vshake", "leader", 5, 10),
    "kill-follower": Kind("kill vshake", "follower", 2, 10),
    "freeze-leader": Kind("freeze vshake", "leader", 5, 10),
    "freeze-follower": Kind("freeze vshake", "follower", 2, 10),
    "kill-primary": Kind("kill postgres", "primary", 4, 45),
    "cut-primary": Kind("cut", "primary", 2, 45),
    "cut-standby": Kind("cut", "synchronous standby", 2, 45),
    "cut-leader": Kind("cut", "leader", 2, 45),
    "power-off-primary": Kind("power off", "primary", 1, 45),
}
BRIEF_SHARE = 0.2


@dataclass(frozen=True)
class Plan:
    kind: str
    pause_before_s: float
    brief_s: float | None  # if set, the fault is healed after this long, often in the middle of the takeover


def plan_faults(count: int, seed: int, kinds: list[str]) -> list[Plan]:
    """Deals from shuffled packs, so that a short run has every kind too."""
    chance = random.Random(seed)
    pack = [name for name in kinds for _ in range(KINDS[name].share)]
    names: list[str] = []
    while len(names) < count:
        names += chance.sample(pack, len(pack))
    return [Plan(name, chance.uniform(1, 3), chance.uniform(0.5, 8) if chance.random() < BRIEF_SHARE else None)
            for name in names[:count]]


def make_fault(plan: Plan, cluster: Cluster, history: History) -> Fault:
    """Strikes a whole cluster, waits until the other sites work again, heals, and waits until it is whole."""
    time.sleep(plan.pause_before_s)
    kind = KINDS[plan.kind]
    site = cluster.sites[cluster.wait_until_whole()[kind.role]]
    fault = Fault(plan.kind, site.name, plan.brief_s is not None, time.time())
    history.faults.append(fault)
    _strike(kind.action, site)
    struck = time.time()
    try:
        if plan.brief_s is None:
            wait_until(f"the other sites write and map after {plan.kind} at {site.name}",
                       lambda: _work_goes_on(history, set(cluster.sites) - {site.name}, struck), 120)
        else:
            time.sleep(plan.brief_s)
    finally:
        fault.healed = time.time()
        _heal(kind.action, site, fault)
    cluster.wait_until_whole()
    wait_until(f"all sites write and map after {plan.kind} at {site.name} was healed",
               lambda: _work_goes_on(history, set(cluster.sites), fault.healed), 120)
    fault.end = time.time()
    return fault


def _strike(action: Action, site: Site) -> None:
    if action == "kill vshake":
        site.kill("vshake")
    elif action == "freeze vshake":
        site.send("vshake", signal.SIGSTOP)
    elif action == "kill postgres":
        site.kill_postgres()
    else:
        network.cut(site.name)
    if action == "power off":
        site.kill_all()


def _heal(action: Action, site: Site, fault: Fault) -> None:
    """A killed PostgreSQL is left to Patroni."""
    if action in ("kill vshake", "power off"):
        site.start("vshake")
        wait_until(f"vshake answers at {site.name}", lambda: site.get("/healthz", 2).status == 200, 60)
    if action == "freeze vshake":
        site.send("vshake", signal.SIGCONT)
    if action in ("kill vshake", "freeze vshake", "power off"):
        fault.down["vshake"] = (fault.start, time.time())
    if action == "power off":
        site.start("nginx")
        wait_until(f"nginx answers at {site.name}", site.nginx_answers, 60)
        fault.down["nginx"] = (fault.start, time.time())
        # The line comes back last, so that the node is read after a start without its database.
        time.sleep(2)
    if action in ("cut", "power off"):
        network.join(site.name)
    if action == "power off":
        site.start("etcd")
        site.start("patroni")


def _work_goes_on(history: History, sites: set[str], since: float) -> bool:
    """Whether each site has acknowledged a write since then, and a map made after those writes has been seen."""
    # A reply that was already on its way proves nothing.
    writes = [write for write in history.writes[-200:] if write.time > since + 1]
    if not sites <= {write.site for write in writes}:
        return False
    resumed = max(min(write.time for write in writes if write.site == site) for site in sites)
    return any(seen.part == "created" and seen.site in sites and unix_time(seen.content) > resumed - 0.5
               for seen in history.sightings[-100:])
