"""Three hosts in network namespaces, on a bridge in the trial's own namespace. Nothing leads out of it."""

import ctypes
import os
import subprocess

# These are set aside for documentation (RFC 5737).
ADDRESSES = {"a": "192.0.2.1", "b": "192.0.2.2", "c": "192.0.2.3"}
BRIDGE_ADDRESS = "192.0.2.100"


def _ip(arguments: str) -> None:
    subprocess.run(["ip", *arguments.split()], check=True)


def create() -> None:
    if os.getppid() != 1:
        raise SystemExit("Start the trial with scripts/trial-cluster, which gives it namespaces of its own.")
    _ip("link set dev lo up")
    _ip("link add name sites type bridge")
    _ip(f"address add {BRIDGE_ADDRESS}/24 dev sites")
    _ip("link set dev sites up")
    for site, address in ADDRESSES.items():
        _ip(f"netns add site-{site}")
        _ip(f"link add name to-{site} type veth peer name eth0 netns site-{site}")
        _ip(f"link set dev to-{site} master sites up")
        _ip(f"-n site-{site} address add {address}/24 dev eth0")
        _ip(f"-n site-{site} link set dev eth0 up")
        _ip(f"-n site-{site} link set dev lo up")


def cut(site: str) -> None:
    """The link stays up and its packets vanish, as when a line fails far away."""
    _ip(f"link set dev to-{site} nomaster")


def join(site: str) -> None:
    _ip(f"link set dev to-{site} master sites")


def command_at(site: str) -> list[str]:
    """The words that run a command at a site, under the same process id."""
    return ["nsenter", f"--net=/run/netns/site-{site}"]


def move_thread_to(site: str) -> None:
    """The calling thread's new connections then start at the site, also while it is cut off."""
    with open(f"/run/netns/site-{site}", "rb") as namespace:
        if ctypes.CDLL(None, use_errno=True).setns(namespace.fileno(), 0) != 0:
            raise OSError(ctypes.get_errno(), f"cannot enter the network of site {site}")
