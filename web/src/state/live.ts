import { useEffect, useState } from "preact/hooks";

import { type ApiError, asApiError, type Client, eventPath } from "../api/client";
import { followStream } from "../api/stream";
import type { Quake, QuakePage, ServerStatus } from "../api/types";
import { idsNamedBy } from "./headline";

/** Apart, so that neither scenarios nor a swarm of aftershocks can push a main shock off the page. */
const listsToHold = [
  "events?limit=20",
  "events?kind=actual&limit=50",
  "events?kind=actual&min_magnitude=4.5&limit=50",
  "events?kind=exercise&limit=5",
];

const retryMs = 2_000;
/** A new event's own message follows the status at once. Without this wait, every viewer would ask for the event. */
const messageWaitMs = 500;

export type Listener = (type: string, data: unknown) => void;

export interface Live {
  link: "connecting" | "live" | "lost" | "locked";
  /** Counts connections and resets: what was read before the last one may be out of date. */
  connections: number;
  /** Undefined until first read. */
  quakes?: ReadonlyMap<string, Quake>;
  status?: ServerStatus;
  /** Why an event that the status names could not be read. */
  unread?: ApiError;
  /** The server's clock less this machine's. */
  clockOffsetMs: number;
  lastHeardMs?: number;
  /** Each hears the stream's messages, and as "reply" the answer to each check that this page sends. */
  listeners: Set<Listener>;
}

type Update = (change: (live: Live) => Partial<Live>) => void;

/** An event arrives both in lists and on the stream, in any order, so its version and time decide which is newer. */
export function laterCopy(held: Quake | undefined, arrived: Quake): Quake {
  if (!held) return arrived;
  const order =
    (held.latest_map?.version ?? 0) - (arrived.latest_map?.version ?? 0) ||
    Date.parse(held.updated) - Date.parse(arrived.updated);
  return order > 0 ? held : arrived;
}

function merged(held: Live["quakes"], arrived: Quake[]): Map<string, Quake> {
  const quakes = new Map(held);
  for (const quake of arrived) quakes.set(quake.id, laterCopy(quakes.get(quake.id), quake));
  return quakes;
}

function follow(client: Client, update: Update, listeners: Live["listeners"], stop: AbortSignal): void {
  let reloads = 0;
  /** What the stream brings while the lists are being read. */
  let meanwhile: Quake[] | undefined;

  async function reload() {
    const turn = ++reloads;
    const arrived: Quake[] = (meanwhile = []);
    while (turn === reloads && !stop.aborted) {
      try {
        const pages = await Promise.all(listsToHold.map((path) => client.get<QuakePage>(path)));
        if (turn !== reloads) return;
        meanwhile = undefined;
        const quakes = merged(undefined, [...pages.flatMap((page) => page.events), ...arrived]);
        return update((live) => ({ link: "live", quakes, connections: live.connections + 1 }));
      } catch (error) {
        if (turn === reloads) update(() => ({ link: asApiError(error).status === 401 ? "locked" : "lost" }));
        await new Promise((resolve) => setTimeout(resolve, retryMs));
      }
    }
  }

  void followStream(
    client,
    {
      opened: () => void reload(),
      lost(error) {
        ++reloads;
        update(() => (error.status === 401 ? { link: "locked", quakes: undefined } : { link: "lost" }));
      },
      message(type, data) {
        for (const listener of listeners) listener(type, data);
        if (type === "status") {
          const status = data as ServerStatus;
          const lastHeardMs = Date.parse(status.time);
          update(() => ({ status, lastHeardMs, clockOffsetMs: lastHeardMs - Date.now() }));
        } else if (type === "reset") {
          void reload();
        } else if (type === "event" || type === "map") {
          if (meanwhile) meanwhile.push(data as Quake);
          else update((live) => ({ quakes: merged(live.quakes, [data as Quake]) }));
        }
      },
    },
    stop,
  );
}

/** Reads an event that neither the lists nor the stream have brought. */
async function readNamed(client: Client, id: string, update: Update, stop: AbortSignal): Promise<void> {
  for (let waitMs = messageWaitMs; ; waitMs = retryMs) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    if (stop.aborted) return;
    try {
      const quake = await client.get<Quake>(eventPath(id));
      return update((live) => ({ quakes: live.quakes && merged(live.quakes, [quake]) }));
    } catch (error) {
      update(() => ({ unread: asApiError(error) }));
    }
  }
}

function updaterUntil(stop: AbortSignal, setLive: (change: (live: Live) => Live) => void): Update {
  return (change) => {
    if (!stop.aborted) setLive((old) => ({ ...old, ...change(old) }));
  };
}

export function useIsVisible(): boolean {
  const [isVisible, setIsVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = () => setIsVisible(!document.hidden);
    document.addEventListener("visibilitychange", update);
    update();
    return () => document.removeEventListener("visibilitychange", update);
  }, []);
  return isVisible;
}

/** A hidden tab lets go of the stream: a browser allows six connections to a server, and six tabs would use them all. */
export function useLive(client: Client): Live {
  const [live, setLive] = useState<Live>({
    link: "connecting",
    connections: 0,
    clockOffsetMs: 0,
    listeners: new Set(),
  });
  const { status, quakes, listeners } = live;
  const isVisible = useIsVisible();
  useEffect(() => {
    const stop = new AbortController();
    const update = updaterUntil(stop.signal, setLive);
    update(() => ({ link: "connecting" }));
    if (isVisible) follow(client, update, listeners, stop.signal);
    return () => stop.abort();
  }, [client, isVisible, listeners]);

  // As a text, so that an equal list does not count as a change.
  const missing = JSON.stringify(status && quakes ? idsNamedBy(status.latest).filter((id) => !quakes.has(id)) : []);
  useEffect(() => {
    const stop = new AbortController();
    const update = updaterUntil(stop.signal, setLive);
    update(() => ({ unread: undefined }));
    for (const id of JSON.parse(missing) as string[]) void readNamed(client, id, update, stop.signal);
    return () => stop.abort();
  }, [client, missing]);
  return live;
}
