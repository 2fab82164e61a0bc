"""The three sites together: setting them up as docs/cluster.md says, and who has which role."""

import secrets
from pathlib import Path

from . import network
from .client import Stuck, request, wait_until
from .site import Site

PATRONI_PORT = 8008


class Cluster:
    def __init__(self, work: Path, program: Path, is_synchronous: bool) -> None:
        self._is_synchronous = is_synchronous
        self._passwords = {user: secrets.token_hex(16) for user in ("VSHAKE", "POSTGRES", "REPLICATION", "PATRONI")}
        values = work / "values"
        values.write_text("".join(
            [f"ADDRESS_{name.upper()}={address}\n" for name, address in network.ADDRESSES.items()] +
            [f"{user}_PASSWORD={password}\n" for user, password in self._passwords.items()]))
        self.sites = {name: Site(name, work, values, program) for name in network.ADDRESSES}
        if not is_synchronous:
            for site in self.sites.values():
                site.edit("patroni.yml", "synchronous_mode: true", "synchronous_mode: false")

    def start_database(self) -> None:
        for service in ("etcd", "patroni", "nginx"):
            for site in self.sites.values():
                site.start(service)
        wait_until("the database has a primary and two standbys", self.database_roles)
        self.sites[self.database_roles()["primary"]].sql(
            f"CREATE ROLE vshake LOGIN PASSWORD '{self._passwords['VSHAKE']}'", "CREATE DATABASE vshake OWNER vshake")

    def start_nodes(self) -> None:
        for site in self.sites.values():
            site.start("vshake")
        self.wait_until_whole()

    def database_roles(self) -> dict[str, str]:
        """The sites of the "primary", the "synchronous standby" and the "other standby"; empty unless all are well."""
        for site in self.sites.values():
            reply = request(site.address, PATRONI_PORT, "/primary", timeout_s=3)
            if reply.status != 200:
                continue
            standbys = sorted((standby["sync_state"] != "sync", standby["application_name"])
                              for standby in reply.json().get("replication", [])
                              if standby["state"] == "streaming" and standby["application_name"] in self.sites)
            if len(standbys) != 2:
                return {}
            # PostgreSQL waits for a standby a moment before Patroni records that it may be promoted.
            (_, first), (_, second) = standbys
            if self._is_synchronous and request(self.sites[first].address, PATRONI_PORT, "/sync").status != 200:
                return {}
            return {"primary": site.name, "synchronous standby": first, "other standby": second}
        return {}

    def node_roles(self) -> dict[str, str]:
        """The sites of the "leader" and of a "follower"; empty unless all are ready and exactly one leads."""
        replies = {name: site.get("/api/v1/status", 3) for name, site in self.sites.items()}
        if not all(reply.status == 200 and reply.json()["ready"] for reply in replies.values()):
            return {}
        followers = [name for name, reply in replies.items() if not reply.json()["leader"]]
        leaders = [name for name in replies if name not in followers]
        return {"leader": leaders[0], "follower": followers[0]} if len(leaders) == 1 else {}

    def wait_until_whole(self) -> dict[str, str]:
        """Returns the site of each role."""
        roles: dict[str, str] = {}

        def is_whole() -> bool:
            if ended := [line for site in self.sites.values() for line in site.ended_by_themselves()]:
                raise Stuck("; ".join(ended))
            database, nodes = self.database_roles(), self.node_roles()
            roles.update(database | nodes)
            return bool(database and nodes)

        wait_until("the database is whole, every node is ready and one leads", is_whole)
        return roles
