import { useEffect, useState } from "preact/hooks";

import { asApiError, type Client } from "../api/client";
import { followStream } from "../api/stream";
import type { Quake, QuakePage, ServerStatus } from "../api/types";
import { laterCopy } from "./headline";

/** Apart, so that neither scenarios nor a swarm of aftershocks can push a main shock off the page. */
const listsToHold = [
  "events?limit=20",
  "events?kind=actual&limit=50",
  "events?kind=actual&min_magnitude=4.5&limit=50",
  "events?kind=exercise&limit=5",
];

export interface Live {
  link: "connecting" | "live" | "lost" | "locked";
  /** Counts connections and resets: what was read before the last one may be out of date. */
  connections: number;
  /** Undefined until first read. */
  quakes?: ReadonlyMap<string, Quake>;
  status?: ServerStatus;
  /** The server's clock less this machine's. */
  clockOffsetMs: number;
  lastHeardMs?: number;
}

function merged(held: Live["quakes"], arrived: Quake[]): Map<string, Quake> {
  const quakes = new Map(held);
  for (const quake of arrived) quakes.set(quake.id, laterCopy(quakes.get(quake.id), quake));
  return quakes;
}

function follow(client: Client, update: (change: (live: Live) => Partial<Live>) => void, stop: AbortSignal): void {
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
        await new Promise((resolve) => setTimeout(resolve, 2_000));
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
  const [live, setLive] = useState<Live>({ link: "connecting", connections: 0, clockOffsetMs: 0 });
  const isVisible = useIsVisible();
  useEffect(() => {
    const stop = new AbortController();
    const update = (change: (live: Live) => Partial<Live>) => {
      if (!stop.signal.aborted) setLive((old) => ({ ...old, ...change(old) }));
    };
    update(() => ({ link: "connecting" }));
    if (isVisible) follow(client, update, stop.signal);
    return () => stop.abort();
  }, [client, isVisible]);
  return live;
}
