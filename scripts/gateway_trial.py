"""Run by trial-gateways, inside its namespaces: starts Postfix and Kannel, and has vshake send through them."""

import email
import email.policy
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

PROGRAM = sys.argv[1]
FOLDER = Path("/run/trial")
PASSWORD = "the-mail-password"
SMS_PORT, SMSC_PORT, BOX_PORT = 13013, 13010, 13001
SYNTHETIC_EVENT = b"""{"id": "trial", "kind": "exercise", "time": "2026-03-04T19:21:54Z",
    "lon": 26.76, "lat": 45.77, "depth_km": 94, "magnitude": 7.4, "magnitude_type": "Mw"}"""


def require(holds: bool, what: str, seen: str = "") -> None:
    print("ok     " if holds else "FAILED ", what)
    if not holds:
        sys.exit(seen or 1)


def eventually(holds: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.1)
    return holds()


def wait_for_port(port: int) -> None:
    def is_open() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    if not eventually(is_open):
        sys.exit(f"Nothing listens on port {port}.\n" + "".join(log.read_text() for log in FOLDER.glob("*.log")))


def start(name: str, *command: str) -> Path:
    log = FOLDER / f"{name}.log"
    subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log.open("w"), stderr=subprocess.STDOUT)
    return log


def start_postfix() -> None:
    """It requires a login and TLS, by STARTTLS on port 587 and from the start on 465. It keeps all mail."""
    settings = FOLDER / "postfix"
    shutil.copytree("/etc/postfix", settings)
    subprocess.run(["mount", "--bind", settings, "/etc/postfix"], check=True)
    subprocess.run(
        f"""openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=trial -addext subjectAltName=IP:127.0.0.1 \
            -keyout key.pem -out cert.pem 2>/dev/null
        echo {PASSWORD} | saslpasswd2 -p -c -f sasldb -u example.org vshake
        mkdir mail && chown nobody mail && chown postfix sasldb /var/lib/postfix""",
        shell=True,
        check=True,
        cwd=FOLDER,
    )
    (settings / "sasl/smtpd.conf").write_text(
        f"pwcheck_method: auxprop\nauxprop_plugin: sasldb\nmech_list: PLAIN LOGIN\nsasldb_path: {FOLDER}/sasldb\n"
    )
    (settings / "main.cf").write_text(
        f"""compatibility_level = 3.6
myhostname = mail.example.org
mydestination =
alias_maps =
inet_protocols = ipv4
maillog_file = {FOLDER}/postfix.log
maillog_file_prefixes = {FOLDER}
smtpd_peername_lookup = no
smtpd_tls_chain_files = {FOLDER}/key.pem, {FOLDER}/cert.pem
smtpd_tls_security_level = encrypt
smtpd_sasl_auth_enable = yes
smtpd_sasl_local_domain = example.org
cyrus_sasl_config_path = /etc/postfix/sasl
smtpd_recipient_restrictions = permit_sasl_authenticated, reject
virtual_mailbox_domains = example.org
virtual_mailbox_base = {FOLDER}/mail
virtual_mailbox_maps = inline:{{duty@example.org=duty/}}
virtual_uid_maps = static:65534
virtual_gid_maps = static:65534
"""
    )
    for change in (
        ["-M", "587/inet=587 inet n - n - - smtpd", "465/inet=465 inet n - n - - smtpd -o smtpd_tls_wrappermode=yes"],
        ["-F", "*/*/chroot=n"],
    ):
        subprocess.run(["postconf", *change], check=True)
    start("postfix-start", "postfix", "start-fg")
    wait_for_port(587)


def start_kannel() -> Path:
    """It has no default sender, as it comes. Gives the file in which its mock SMS centre writes each message."""
    settings = FOLDER / "kannel.conf"
    settings.write_text(
        f"group = core\nadmin-port = 13000\nadmin-password = unused\nsmsbox-port = {BOX_PORT}\n\n"
        f"group = smsc\nsmsc = fake\nport = {SMSC_PORT}\n\n"
        f"group = smsbox\nbearerbox-host = 127.0.0.1\nsendsms-port = {SMS_PORT}\n\n"
        "group = sendsms-user\nusername = u\npassword = p\n\n"
        "group = sms-service\nkeyword = default\ntext = unused\n"
    )
    start("bearerbox", "bearerbox", str(settings))
    wait_for_port(BOX_PORT)
    start("smsbox", "smsbox", str(settings))
    wait_for_port(SMS_PORT)
    return start("centre", "/usr/lib/kannel/test/fakesmsc", "-r", str(SMSC_PORT), "-m", "0", "1 2 text unused")


def documented_sms_url() -> str:
    manual = (Path(__file__).parent.parent / "docs/messages.md").read_text()
    return re.findall(r'url = "(http://127.0.0.1:13013/[^"]*)"', manual)[0]


def sms(name: str, url: str) -> str:
    return f"[[sms]]\nname = '{name}'\nurl = '{url}'\nto = ['+40700000000']\nexercises = true\n"


def mail(name: str, url: str, password: str = PASSWORD, to: str = "duty@example.org") -> str:
    return (
        f"[[email]]\nname = '{name}'\nurl = '{url}'\nuser = 'vshake'\npassword = '{password}'\nexercises = true\n"
        f"ca_file = '{FOLDER}/cert.pem'\nfrom = 'vshake@example.org'\nto = ['{to}']\n"
    )


def options_for(toml: str) -> list[str]:
    (FOLDER / "vshake.toml").write_text(toml)
    return ["--config", f"{FOLDER}/vshake.toml", "--data-dir", f"{FOLDER}/data"]


def require_check_says(toml: str, words: str) -> None:
    check = subprocess.run([PROGRAM, "check", "--send-test", *options_for(toml)], capture_output=True, text=True)
    said = check.stdout + check.stderr
    require(words in said and "wrong-password" not in said, f"check says: {words}", said)


def mails() -> list[email.message.EmailMessage]:
    strict = email.policy.default.clone(raise_on_defect=True)
    files = sorted(FOLDER.glob("mail/duty/new/*"), key=lambda file: file.stat().st_mtime)
    return [email.message_from_bytes(file.read_bytes(), policy=strict) for file in files]


def main() -> None:
    FOLDER.mkdir()
    start_postfix()
    centre = start_kannel()
    url, starttls = documented_sms_url(), "smtp://127.0.0.1:587"
    require_check_says(sms("a", url), "ok      sms a: took a test message")
    require_check_says(sms("a", url.replace("&from=vshake", "")), 'says "Sender missing and no global set, rejected"')
    require_check_says(sms("a", url.replace("password=p", "password=wrong-password")), 'says "Authorization failed')
    require_check_says(mail("a", starttls), "ok      email a: took a test message")
    require_check_says(mail("a", "smtps://127.0.0.1:465"), "ok      email a: took a test message")
    require_check_says(mail("a", starttls, password="wrong-password"), "authentication failed")
    require_check_says(mail("a", starttls, to="nobody@example.org"), "User unknown")

    options = options_for(sms("a", url) + mail("b", starttls))
    log = start("vshake", PROGRAM, "serve", "--listen", "127.0.0.1:8080", *options)
    require(eventually(lambda: "listening on" in log.read_text()), "the server starts", log.read_text())
    token = (FOLDER / "data/token").read_text().strip()
    headers = {"Authorization": f"Bearer {token}"}
    urllib.request.urlopen(urllib.request.Request("http://127.0.0.1:8080/api/v1/events", SYNTHETIC_EVENT, headers))
    require(
        eventually(lambda: "<vshake +40700000000 text EXERCITIU: CUTREMUR M7,4" in centre.read_text()),
        "the exercise's SMS reaches the SMS centre",
        centre.read_text(),
    )
    require(eventually(lambda: len(mails()) == 3), "its mail is delivered", log.read_text())
    message = mails()[-1]
    require(message["Subject"].startswith("EXERCIȚIU"), "the subject keeps its diacritics", message["Subject"])
    require("Buzău" in message.get_body().get_content(), "so does the text")
    bulletin = next(message.iter_attachments()).get_content()
    require(bulletin.startswith(b"%PDF") and bulletin.rstrip().endswith(b"%%EOF"), "the bulletin is a whole PDF")


main()
