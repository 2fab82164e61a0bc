"""Runs three sites from docker/cluster, makes seeded faults under load, and checks the whole history.

The exit code is 0 if all is well, 1 if a promise was broken, and 3 if only a target of time was missed.
"""

import argparse
import dataclasses
import json
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path

from . import network
from .checker import PROMISES, is_excused, is_of_unfetched_first_map
from .client import Stuck, wait_until
from .cluster import Cluster
from .faults import KINDS, make_fault, plan_faults
from .final_state import read_final_state
from .history import History
from .load import Load
from .outages import outage_s, report_outages
from .post_to_map import report_post_to_map, time_post_to_map
from .site import REPOSITORY
from .subscriber import start_subscriber

# Three sites share one machine, and the faults are about the store, so their maps are small.
COARSE_GRID = "\n[grid]\nstep_arcsec = 900\ncolumns = 41\nrows = 27\n"


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("trial-cluster", description=__doc__)
    parser.add_argument("--program", type=Path, default=REPOSITORY / "build/vshake", help="default: build/vshake")
    parser.add_argument("--faults", type=int, default=100, help="default: 100")
    parser.add_argument("--seed", type=int, default=1, help="of the faults and the load; default: 1")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS), metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--minutes", type=float, default=180, help="no fault is begun after this long; default: 180")
    parser.add_argument("--timed-posts", type=int, default=20, help="to each server, for post-to-map; default: 20")
    parser.add_argument("--asynchronous", action="store_true",
                        help="turn synchronous replication off, to see the checker fail at a cut-primary")
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"there is no {options.program}: run scripts/build, or give --program")
    return options


def make_faults(options: argparse.Namespace, cluster: Cluster, history: History) -> None:
    deadline = time.monotonic() + 60 * options.minutes
    interrupted = threading.Event()

    def finish_early(*_: object) -> None:
        print("Stopping after this fault, to check the history so far. Interrupt again to leave at once.")
        interrupted.set()
        signal.signal(signal.SIGINT, lambda *_: os._exit(130))

    signal.signal(signal.SIGINT, finish_early)
    load = Load(history, options.seed)
    load.start()
    try:
        wait_until("every site serves a first map", lambda: len({seen.site for seen in history.sightings}) == 3)
        for number, plan in enumerate(plan_faults(options.faults, options.seed, options.kinds), 1):
            if interrupted.is_set() or time.monotonic() > deadline:
                break
            fault = make_fault(plan, cluster, history)
            writes_s, maps_s = outage_s(fault, history)
            print(f"{number:3} {time.strftime('%H:%M:%S', time.gmtime(fault.start))} {fault.kind} at {fault.site}"
                  f"{', healed early' * fault.is_brief}: {writes_s:.1f} s without writes, {maps_s:.1f} s without maps,"
                  f" whole after {fault.end - fault.start:.0f} s")
    except Stuck as stuck:
        history.surprises.append(str(stuck))
    load.stop()


def report_promises(history: History) -> bool:
    owed_reads = [read for read in history.reads if not is_excused(read, history)]
    versions = {(seen.event, seen.version) for seen in history.sightings}
    print(f"\n{len(history.faults)} faults, {len(history.writes)} acknowledged writes, {len(versions)} versions,"
          f" {len({message['id'] for message in history.messages})} messages in {len(history.messages)} deliveries,"
          f" {len(owed_reads)} reads.")
    for through in ("vshake", "nginx"):
        slowest_s = max((read.end - read.start for read in owed_reads if read.through == through), default=0)
        print(f"The slowest read from {through} took {slowest_s:.1f} s.")
    unfetched = sum(is_of_unfetched_first_map(read, history) for read in owed_reads)
    print(f"{unfetched} reads got 503 for a first map that their node had not yet fetched.")
    are_kept = True
    for promise, find_breaches in PROMISES.items():
        breaches = list(find_breaches(history))
        print(f"{promise}: {f'BROKEN, {len(breaches)} times' if breaches else 'kept'}")
        for breach in breaches[:5]:
            print(f"    {breach}")
        are_kept &= not breaches
    return are_kept


def run(options: argparse.Namespace, work: Path) -> int:
    # A copy, so that a build during the trial cannot give the sites different programs.
    program = Path(shutil.copy(options.program, work / "vshake"))
    network.create()
    history = History()
    cluster = Cluster(work, program, not options.asynchronous)
    cluster.start_database()
    medians_s = {}
    if options.timed_posts:
        cluster.start_nodes()
        medians_s = time_post_to_map(cluster, options.timed_posts, options.seed)
        for site in cluster.sites.values():
            site.kill("vshake")
    settings = COARSE_GRID + start_subscriber(history)
    for site in cluster.sites.values():
        site.add_settings(settings)
    cluster.start_nodes()

    make_faults(options, cluster, history)
    read_final_state(cluster, history)
    (work / "history.json").write_text(json.dumps(dataclasses.asdict(history)))
    for site in cluster.sites.values():
        site.kill_all()

    are_kept = report_promises(history)
    are_met = report_outages(history)
    if medians_s:
        are_met &= report_post_to_map(medians_s)
    return 1 if not are_kept else 0 if are_met else 3


def main() -> int:
    options = read_options()
    work = Path(tempfile.mkdtemp(prefix="vshake-cluster-"))
    work.chmod(0o755)  # PostgreSQL runs as its own user.
    print(f"The logs and the history are in {work}, which is removed if the trial passes.")
    try:
        status = run(options, work)
    except Stuck as stuck:
        print(f"The cluster did not start: {stuck}")
        status = 1
    print({0: "\nThe trial passed.", 1: "\nThe trial FAILED.", 3: "\nEvery promise was kept, but a target was missed."}[status])
    if status == 0:
        shutil.rmtree(work)
    return status


sys.exit(main())
