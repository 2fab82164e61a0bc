"""One site: the shipped configuration with its paths moved into a folder, and the processes that run on it."""

import contextlib
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil  # Patroni depends on it.

from . import network
from .client import NGINX_PORT, TOKEN, VSHAKE_PORT, Reply, request

REPOSITORY = Path(__file__).resolve().parents[2]
_AS_POSTGRES = ["setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"]

# What Debian's /etc/nginx/nginx.conf is to the shipped file.
NGINX_FRAME = """daemon off; user root; pid {0}/nginx.pid; events {{}}
http {{ access_log off; client_body_temp_path {0}/t; proxy_temp_path {0}/t; fastcgi_temp_path {0}/t;
        uwsgi_temp_path {0}/t; scgi_temp_path {0}/t; include {0}/etc/nginx.conf; }}
"""


class Site:
    def __init__(self, name: str, work: Path, values: Path, program: Path) -> None:
        self.name = name
        self.address = network.ADDRESSES[name]
        self.folder = work / name
        self.program = program
        self._processes: dict[str, subprocess.Popen[bytes]] = {}
        self._thread_here = ThreadPoolExecutor(1, initializer=network.move_thread_to, initargs=(name,))

        self._etc = self.folder / "etc"
        self._postgres = self.folder / "postgres"
        self._postgres.mkdir(parents=True)
        subprocess.run([REPOSITORY / "docker/cluster/fill-in", values, name, self._etc], check=True)
        for path in (self._postgres, self._etc, self._etc / "patroni.yml"):
            shutil.chown(path, "postgres")
        self.edit("etcd.env", "/var/lib/etcd", f"{self.folder}/etcd")
        self.edit("patroni.yml", "/var/lib/postgresql", str(self._postgres))
        self.edit("patroni.yml", "/var/run/postgresql", str(self._postgres))
        # A real watchdog would reset the machine that runs the trial.
        self.edit("patroni.yml", "/dev/watchdog", f"{self._postgres}/no-watchdog")
        self.edit("nginx.conf", "/var/cache/nginx-vshake", f"{self.folder}/nginx-cache")
        self.edit("vshake.toml", "/var/lib/vshake", f"{self.folder}/vshake")
        (self._etc / "nginx-frame.conf").write_text(NGINX_FRAME.format(self.folder))

    def edit(self, file: str, old: str, new: str) -> None:
        text = (self._etc / file).read_text()
        if old not in text:
            raise ValueError(f"docker/cluster/{file} no longer holds {old!r}")
        (self._etc / file).write_text(text.replace(old, new))

    def add_settings(self, tables: str) -> None:
        with (self._etc / "vshake.toml").open("a") as settings:
            settings.write(tables)

    def run(self, name: str, command: list[str | Path], variables: dict[str, str]) -> None:
        """Starts a process at the site, with its output in <name>.log."""
        environment = {"PATH": "/usr/sbin:/usr/bin", "LANG": "C.UTF-8", **variables}
        with (self.folder / f"{name}.log").open("ab") as log:
            self._processes[name] = subprocess.Popen(
                [*network.command_at(self.name), *command], env=environment, cwd=self.folder,
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)

    def run_vshake(self, name: str, arguments: list[str | Path]) -> None:
        variables = {"VSHAKE_TOKEN": TOKEN, "XDG_CACHE_HOME": f"{self.folder}/cache"}
        self.run(name, [self.program, "serve", *arguments], variables)

    def start(self, service: str) -> None:
        if service == "etcd":
            lines = (self._etc / "etcd.env").read_text().splitlines()
            self.run(service, ["etcd"], dict(line.split("=", 1) for line in lines if line.startswith("ETCD_")))
        elif service == "patroni":
            self.run(service, [*_AS_POSTGRES, "patroni", self._etc / "patroni.yml"], {"HOME": str(self._postgres)})
        elif service == "nginx":
            self.run(service, ["nginx", "-e", "stderr", "-c", self._etc / "nginx-frame.conf"], {})
        else:
            self.run_vshake(service, ["--config", self._etc / "vshake.toml"])

    def nginx_answers(self) -> bool:
        return self._ask_from_here(NGINX_PORT, "/healthz", 2).status == 200

    def send(self, name: str, number: signal.Signals) -> None:
        self._processes[name].send_signal(number)

    def kill(self, name: str) -> None:
        process = self._processes.pop(name)
        if process.poll() is None:
            _kill_family(process.pid)
        process.wait()

    def kill_all(self) -> None:
        for name in list(self._processes):
            self.kill(name)
        self.kill_postgres()

    def kill_postgres(self) -> None:
        # Patroni detaches the server, so its id is known only from its own file.
        with contextlib.suppress(FileNotFoundError, IndexError):
            _kill_family(int((self._postgres / "15/vshake/postmaster.pid").read_text().split()[0]))

    def ended_by_themselves(self) -> list[str]:
        return [f"{name} at {self.name} ended with status {process.returncode}"
                for name, process in self._processes.items() if process.poll() is not None]

    def sql(self, *statements: str) -> None:
        command = [*_AS_POSTGRES, "/usr/lib/postgresql/15/bin/psql", "-qX", "-v", "ON_ERROR_STOP=1", "-h", self._postgres]
        subprocess.run(command, input=";\n".join(statements), text=True, check=True, cwd="/", timeout=120)

    def get(self, path: str, timeout_s: float = 15) -> Reply:
        """Asks the site's vshake itself, not its nginx."""
        return self._ask_from_here(VSHAKE_PORT, path, timeout_s)

    def _ask_from_here(self, port: int, path: str, timeout_s: float) -> Reply:
        return self._thread_here.submit(request, self.address, port, path, timeout_s=timeout_s).result()


def _kill_family(pid: int) -> None:
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        parent.suspend()  # It must start no child between the listing and the killing.
        for process in [*parent.children(recursive=True), parent]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
