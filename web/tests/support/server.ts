import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";

import { startPostgres } from "./postgres";

export const token = "a-token-for-the-dashboard-tests";

/** About the default grid's extent, with a sixteenth of its nodes. */
const coarseGrid = "[grid]\nstep_arcsec = 120\ncolumns = 307\nrows = 202\n";

export const feltSettings = "[felt]\nenabled = true\ninterval_s = 0.1\n";

export const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * 60_000).toISOString();

/** Synthetic: the origin of 1977, ten minutes ago. */
export function origin(changes: object = {}) {
  const source = { lon: 26.78, lat: 45.78, depth_km: 93, magnitude: 7.4, magnitude_type: "Mw" };
  return { id: "main", time: minutesAgo(10), place: "Vrancea", ...source, ...changes };
}

/** Synthetic: strong shaking in Focșani. */
export function feltAnswer(person: number) {
  const choices = { felt: 1, motion: 5, reaction: 5, stand: 1, shelf: 3, picture: 1, furniture: 1 };
  return { id: `syntheticperson${person}`, lon: 27.18, lat: 45.7, ...choices };
}

/** Synthetic. */
export const stationsCsv = `station,name,lon,lat,pga_cm_s2,pgv_cm_s
BUC,București,26.16,44.44,190,30
IAS,Iași,27.56,47.19,120,14
CRA,Craiova,23.80,44.33,50,5
`;

/** Only the public's form insists on a content type. */
export function headersFor(path: string): Record<string, string> {
  return { Authorization: `Bearer ${token}`, ...(path === "felt" && { "Content-Type": "application/json" }) };
}

const program = () => process.env.VSHAKE ?? assert.fail("set VSHAKE to the program");
const ownFiles = ["--config", "vshake.toml", "--data-dir", "data"];

/** The real program, on a free port of loopback, with a data folder and, if VSHAKE_TEST_STORE says so, a PostgreSQL. */
export class Server {
  url = "http://127.0.0.1:0";
  /** Closes the pages first, which would otherwise report the server's end as an error. */
  readonly beforeCleanUp: (() => Promise<void>)[] = [];
  private process?: ChildProcess;
  private readonly folder = mkdtempSync(join(tmpdir(), "vshake-web-"));

  static async start(test: TestContext, settings = "", files: Record<string, string> = {}): Promise<Server> {
    const server = new Server();
    const postgres = process.env.VSHAKE_TEST_STORE === "postgres" ? await startPostgres() : undefined;
    const store = postgres ? `[store]\nurl = "${postgres.url}"\n` : "";
    test.after(async () => {
      for (const close of server.beforeCleanUp) await close();
      await server.stop();
      await postgres?.stop();
      rmSync(server.folder, { recursive: true });
    });
    for (const [name, text] of Object.entries({ ...files, "vshake.toml": `${settings}\n${coarseGrid}${store}` })) {
      writeFileSync(join(server.folder, name), text);
    }
    await server.run();
    return server;
  }

  /** After stop(), comes back on the same port. */
  async run(): Promise<void> {
    const child = spawn(program(), ["serve", "--listen", this.url.slice("http://".length), ...ownFiles], {
      cwd: this.folder,
      env: { ...process.env, VSHAKE_TOKEN: token },
    });
    this.process = child;
    let output = "";
    this.url = await new Promise((resolve, reject) => {
      child.stderr.on("data", (text) => (output += text));
      child.stdout.on("data", (text) => {
        const url = /listening on (http:\S+)/.exec((output += text))?.[1];
        if (url) resolve(url);
      });
      child.on("error", reject).on("exit", () => reject(new Error(`the server did not start: ${output}`)));
    });
  }

  async stop(): Promise<void> {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  /** Runs `vshake token` on this server's store, and returns what it prints. */
  tokens(...words: string[]): string {
    return execFileSync(program(), ["token", ...words, ...ownFiles], { cwd: this.folder, stdio: "pipe" })
      .toString()
      .trim();
  }

  async call(method: string, path: string, content?: string | object) {
    const body = typeof content === "object" && !(content instanceof FormData) ? JSON.stringify(content) : content;
    const headers = headersFor(path);
    const response = await fetch(`${this.url}/api/v1/${path}`, { method, body, headers });
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path}: ${text}`);
    return JSON.parse(text);
  }

  get(path: string) {
    return this.call("GET", path);
  }

  /** Reads again and again until the reply passes the check. */
  async getOnce<T>(path: string, isReady: (reply: T) => boolean): Promise<T> {
    for (let tries = 0; ; ++tries) {
      const reply = await this.get(path);
      if (isReady(reply)) return reply;
      assert.ok(tries < 600, `${path} stays at ${JSON.stringify(reply)}`);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }

  /** Returns once the map is published. */
  post(path: string, content: string | object) {
    return this.call("POST", `${path}?wait=true`, content);
  }
}
