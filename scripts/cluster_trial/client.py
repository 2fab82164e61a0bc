"""HTTP requests whose failure is a result, and waiting with a limit."""

import http.client
import json
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

TOKEN = secrets.token_hex(24)
NGINX_PORT = 80
VSHAKE_PORT = 8080


class Stuck(Exception):
    """Something that must come about by itself did not."""


@dataclass
class Reply:
    status: int  # 0 if no answer came; the body then says why
    body: bytes
    headers: dict[str, str] = field(default_factory=dict)

    def json(self) -> Any:
        return json.loads(self.body)

    def __str__(self) -> str:
        return f"{self.status} {self.body[:300].decode(errors='replace').strip()}"


def request(address: str, port: int, path: str, post: object = None, timeout_s: float = 15) -> Reply:
    """A GET as the public sends it; or, given something to post, a POST with the operator's token."""
    connection = http.client.HTTPConnection(address, port, timeout=timeout_s)
    try:
        if post is None:
            connection.request("GET", path)
        else:
            connection.request("POST", path, json.dumps(post).encode(), {"Authorization": f"Bearer {TOKEN}"})
        reply = connection.getresponse()
        return Reply(reply.status, reply.read(), {name.lower(): value for name, value in reply.getheaders()})
    except (OSError, http.client.HTTPException) as error:
        return Reply(0, repr(error).encode())
    finally:
        connection.close()


def wait_until(what: str, holds: Callable[[], object], limit_s: float = 180) -> None:
    deadline = time.monotonic() + limit_s
    while not holds():
        if time.monotonic() > deadline:
            raise Stuck(f"waited {limit_s:.0f} s in vain until {what}")
        time.sleep(0.3)
