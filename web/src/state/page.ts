import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";

import type { ApiError } from "../api/client";
import type { Outbox } from "../checks/outbox";
import type { Format } from "../text/format";
import type { Words } from "../text/en";
import type { ServerText } from "../text/server";
import type { Layers } from "./layers";
import type { Live } from "./live";
import type { Route } from "./route";
import type { Session } from "./session";

/** What every part of the page may need. */
export interface Page extends Session {
  route: Route;
  live: Live;
  outbox: Outbox;
  words: Words;
  format: Format;
  serverText: ServerText;
  layers: Layers;
  /** Why the legends, which list the layers, could not be read. */
  layersError?: ApiError;
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error("usePage needs an App above it");
  return page;
}

/** The server's time, since a control room's clock may be wrong. Renders again at each step. */
export function useNow(stepMs: number): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), stepMs);
    return () => clearInterval(timer);
  }, [stepMs]);
  return Date.now() + usePage().live.clockOffsetMs;
}
