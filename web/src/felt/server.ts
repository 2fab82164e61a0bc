// The page's requests. They are few and spread out, since everybody sends them in the same minute.

import { abortAfter, type ApiError, asApiError, Client } from "../api/client";
import type { FeltForm, Region } from "../api/types";
import { ageOf, type Answer, bodyOf, oldestS } from "./answer";

const timeoutMs = 20_000;
const firstRetryS = 2;
const longestRetryS = 30;

const client = new Client(null);
let clockOffsetMs = 0;

/** A phone's clock may be wrong, and an earthquake's time is the server's. */
export const byServerClock = (phoneMs: number) => phoneMs + clockOffsetMs;

export const read = <T>(path: string) => client.get<T>(path, timeoutMs);

/** Nothing, if it fails. It is given longer than the rest, since it is some 90 kB. */
export const readBaseMap = () => client.get<Region>("region.geojson").catch(() => undefined);

export async function readIsOpen(): Promise<boolean> {
  const response = await client.fetch("felt", { signal: abortAfter(timeoutMs), cache: "no-store" });
  clockOffsetMs = Date.parse(response.headers.get("Date") ?? "") - Date.now() || 0;
  return ((await response.json()) as FeltForm).open;
}

/** Waits at least so long, and by chance up to half as long again, so that phones do not come back all at once. */
export function pause(seconds: number, wakeOn?: "online"): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, seconds * (1000 + 500 * Math.random()));
    if (wakeOn) addEventListener(wakeOn, () => resolve(), { once: true });
  });
}

/** Repeats a request until it is answered, refused for good, or no longer wanted. */
export async function persist<T>(
  request: () => Promise<T>,
  stop: AbortSignal,
  onDelay?: (error: ApiError) => void,
): Promise<T> {
  for (let waitS = firstRetryS; ; waitS = Math.min(2 * waitS, longestRetryS)) {
    try {
      return await request();
    } catch (cause) {
      const error = asApiError(cause);
      if (!error.mayPass || stop.aborted) throw error;
      onDelay?.(error);
      await pause(Math.max(waitS, error.retryAfterS), error.status ? undefined : "online");
      if (stop.aborted) throw error;
    }
  }
}

/** Returns the answer's own intensity, or nothing if it is too old to be told from another earthquake's. */
export async function post(answer: Answer): Promise<number | undefined> {
  if (!answer.quake && ageOf(answer) > oldestS) return undefined;
  const response = await client.fetch("felt", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: bodyOf(answer),
    signal: abortAfter(timeoutMs),
  });
  // A hotspot's sign-in page also answers 200.
  const reply = (await response.json()) as { stored?: boolean; intensity: number };
  if (!reply.stored) throw new Error("the reply is not the server's");
  return reply.intensity;
}
