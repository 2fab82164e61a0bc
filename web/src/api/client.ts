import type { Account } from "./types";

const readTimeoutMs = 60_000;

/** A refusal by the server; with status 0, no answer at all. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly account: Account = {},
    /** How long the server asks to be left alone. */
    readonly retryAfterS = 0,
  ) {
    super(detail);
  }

  get mayPass(): boolean {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export function asApiError(error: unknown): ApiError {
  return error instanceof ApiError ? error : new ApiError(0, String(error));
}

export const eventPath = (id: string) => `events/${encodeURIComponent(id)}`;
export const versionPath = (id: string, version: number) => `${eventPath(id)}/maps/${version}`;

/** Relative, so that the page also works under a proxy's path prefix. */
export const apiUrl = (path: string) => `api/v1/${path}`;

/** As AbortSignal.timeout, which older phones lack. */
export function abortAfter(delayMs: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), delayMs);
  return controller.signal;
}

export class Client {
  constructor(readonly token: string | null) {}

  /** Throws ApiError unless the answer is a success. */
  async fetch(path: string, options: RequestInit = {}): Promise<Response> {
    const headers = new Headers(options.headers);
    if (this.token) headers.set("Authorization", `Bearer ${this.token}`);
    const response = await fetch(apiUrl(path), { ...options, headers }).catch((error: unknown) => {
      throw asApiError(error);
    });
    if (!response.ok) {
      const problem = (await response.json().catch(() => ({}))) as Account & { detail?: string };
      const retryAfterS = Number(response.headers.get("Retry-After")) || 0;
      throw new ApiError(response.status, problem.detail ?? `HTTP ${response.status}`, problem, retryAfterS);
    }
    return response;
  }

  async get<T>(path: string, timeoutMs = readTimeoutMs): Promise<T> {
    return (await this.fetch(path, { signal: abortAfter(timeoutMs) })).json() as Promise<T>;
  }

  /** Files and forms go as they are, and anything else as JSON. */
  async send<T>(method: "POST" | "PUT" | "DELETE", path: string, content?: object): Promise<T> {
    const body = content instanceof Blob || content instanceof FormData ? content : JSON.stringify(content);
    const text = await (await this.fetch(path, { method, body })).text();
    return JSON.parse(text || "{}") as T;
  }
}
