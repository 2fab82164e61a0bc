"""A webhook subscriber that every site can reach, unless it is cut off."""

import hmac
import json
import secrets
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from .history import History
from .network import BRIDGE_ADDRESS


def start_subscriber(history: History) -> str:
    """Records each message in the history, and returns the settings that name the subscriber."""
    secret = secrets.token_hex(16)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            length = int(self.headers["Content-Length"])
            body = self.rfile.read(length)
            if len(body) < length:
                return  # The sender was killed, and another must repeat the message.
            if self.headers["X-Vshake-Signature"] != "sha256=" + hmac.new(secret.encode(), body, "sha256").hexdigest():
                history.surprises.append(f"a message had a wrong signature: {body[:100]!r}")
            history.messages.append(json.loads(body))
            self.send_response(204)
            self.end_headers()

        def log_message(self, *_: object) -> None:
            pass

    class Server(ThreadingHTTPServer):
        def server_bind(self) -> None:
            # The usual one also looks up the address's name, and there is no name server here.
            self.socket.bind(self.server_address)

    threading.Thread(target=Server((BRIDGE_ADDRESS, 80), Handler).serve_forever, daemon=True).start()
    return f'\n[[webhook]]\nname = "trial"\nurl = "http://{BRIDGE_ADDRESS}/"\nsecret = "{secret}"\n'
