"""How long the two sites that a fault spared went without writes, and without new maps."""

import statistics

from .faults import KINDS
from .history import Fault, History
from .network import ADDRESSES


def _longest_gap_s(times: list[float], fault: Fault) -> float:
    """From the fault until the cluster was whole, so that an outage caused by the healing counts too."""
    edges = [fault.start, *sorted(time for time in times if fault.start < time < fault.end), fault.end]
    return max(later - earlier for earlier, later in zip(edges, edges[1:]))


def outage_s(fault: Fault, history: History) -> tuple[float, float]:
    """The times without writes and without maps, each at the worse of the two sites."""
    without_writes, without_maps = [], []
    for site in set(ADDRESSES) - {fault.site}:
        without_writes.append(_longest_gap_s([write.time for write in history.writes if write.site == site], fault))
        first_seen: dict[tuple[str, int], float] = {}
        for seen in history.sightings:
            if seen.site == site:
                first_seen.setdefault((seen.event, seen.version), seen.time)
        without_maps.append(_longest_gap_s(list(first_seen.values()), fault))
    return max(without_writes), max(without_maps)


def report_outages(history: History) -> bool:
    """Prints a table by kind of fault, and returns whether every fault met its target."""
    print("\n| Fault | Made | Without writes, s: median, longest | Without maps, s | Target, s | Over it |")
    print("|---|---|---|---|---|---|")
    finished = [fault for fault in history.faults if fault.end < float("inf")]
    rows = {name: [fault for fault in finished if fault.kind == name and not fault.is_brief] for name in KINDS}
    rows["any, healed early"] = [fault for fault in finished if fault.is_brief]
    missed = 0
    for name, faults in rows.items():
        if not faults:
            continue
        outages = [outage_s(fault, history) for fault in faults]
        over = sum(max(outage) > KINDS[fault.kind].target_s for fault, outage in zip(faults, outages))
        missed += over
        figures = " | ".join(f"{statistics.median(times):.1f}, {max(times):.1f}" for times in zip(*outages))
        print(f"| {name} | {len(faults)} | {figures} | {KINDS[name].target_s if name in KINDS else 'its own'} | {over} |")
    return missed == 0
