"""An SMTP server on loopback that requires STARTTLS and a login. Usage: mail_server.py FOLDER

FOLDER holds cert.pem and key.pem. Each message becomes <n>.json there, as Python's own parser reads it.
While the file `refuse` exists, its text is the reply to each message. The port is printed.
"""

import asyncio
import email
import email.policy
import json
import pathlib
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult

folder = pathlib.Path(sys.argv[1])


class Handler:
    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if (folder / "refuse").exists():
            (folder / "refused").write_text(message["Message-ID"])
            return (folder / "refuse").read_text()
        assert not [defect for part in message.walk() for defect in part.defects] and message["MIME-Version"] == "1.0"
        for part in message.iter_attachments():
            (folder / part.get_filename()).write_bytes(part.get_content())
        read = {"to": envelope.rcpt_tos, "id": message["Message-ID"], "subject": message["Subject"]}
        (folder / "part").write_text(json.dumps({**read, "text": message.get_body().get_content()}))
        (folder / "part").rename(folder / f"{len(list(folder.glob('*.json'))) + 1}.json")
        return "250 OK"


def check_login(server, session, envelope, mechanism, login):
    return AuthResult(success=(login.login, login.password) == (b"vshake", b"the-mail-password"), handled=False)


async def main():
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    options = {"hostname": "localhost", "tls_context": tls, "require_starttls": True, "auth_required": True}
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), authenticator=check_login, **options), "127.0.0.1", 0
    )
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(main())
