import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const programs = "/usr/lib/postgresql/15/bin/";
const isRoot = process.getuid?.() === 0;

/** PostgreSQL refuses to run as root. It also ends if the test's process does. */
const asOwner = [...(isRoot ? ["--reuid=nobody", "--regid=nogroup", "--clear-groups"] : []), "--pdeathsig=QUIT"];

/** A private PostgreSQL with one empty database, on a socket in a folder of its own. */
export async function startPostgres(): Promise<{ url: string; stop: () => Promise<void> }> {
  const cwd = mkdtempSync(join(tmpdir(), "vshake-web-postgres-"));
  if (isRoot) execFileSync("chown", ["nobody", cwd]);
  const setUp = ["--no-sync", "--auth=trust", "--username=vshake", "--encoding=UTF8", "--locale=C", "data"];
  execFileSync("setpriv", [...asOwner, `${programs}initdb`, ...setUp], { cwd });
  const options = ["-D", "data", "-k", cwd, "--listen_addresses=", "--fsync=off"];
  const child = spawn("setpriv", [...asOwner, `${programs}postgres`, ...options], { cwd });
  let output = "";
  await new Promise<void>((resolve, reject) => {
    child.stderr.on("data", (text) => (output += text).includes("ready to accept") && resolve());
    child.on("error", reject).on("exit", () => reject(new Error(`PostgreSQL did not start: ${output}`)));
  });
  return {
    url: `postgresql://vshake@/postgres?host=${cwd}`,
    async stop() {
      if (child.kill("SIGQUIT")) await once(child, "exit");
      rmSync(cwd, { recursive: true });
    },
  };
}
