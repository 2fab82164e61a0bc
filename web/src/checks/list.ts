// An event's checks as they stand: the server's list, kept up to date by the stream.

import { useEffect, useRef, useState } from "preact/hooks";

import { asApiError, type Client, eventPath } from "../api/client";
import type { Check, CheckNotice, Checks, Quake } from "../api/types";
import type { Listener } from "../state/live";
import { usePage } from "../state/page";
import { productPath } from "../state/shown";
import { spotKeyOf } from "./spots";

const readTimeoutMs = 20_000;
/** The least time between two reads, however much happens. */
const restMs = 1_000;
const retryMs = 3_000;

export interface CheckList {
  /** Until it is "read", `checks` has only what the stream has brought. */
  status: "awaited" | "read" | "failed";
  /** A withdrawn check stays, with no state, so that it overrides a version that still has it. */
  checks: Check[];
  unconfirmed: Checks["unconfirmed"];
}

const awaited: CheckList = { status: "awaited", checks: [], unconfirmed: [] };

/** A notice has no name or note, so it must not replace a fuller copy of the same check. */
function withCheck(checks: Check[], arrived: Check): Check[] {
  const key = spotKeyOf(arrived);
  const held = checks.find((check) => check.place === arrived.place && spotKeyOf(check) === key);
  const isSame = held?.time === arrived.time && held.state === arrived.state && held.finding === arrived.finding;
  return [...checks.filter((check) => check !== held), isSame ? { ...held, ...arrived } : arrived];
}

/** A reply does not travel with the stream, which may already have brought a later check of the place. */
const isOvertaken = (checks: Check[], reply: Check) =>
  checks.some((check) => Date.parse(check.time) > Date.parse(reply.time) && spotKeyOf(check) === spotKeyOf(reply));

interface Watch {
  client: Client;
  eventId: string;
  countyOnScreen: () => string | undefined;
  update: (change: (list: CheckList) => CheckList) => void;
  stop: AbortSignal;
}

/** Reads the list, and returns the listener that keeps it up to date. There is one read at a time. */
export function watchChecks({ client, eventId, countyOnScreen, update, stop }: Watch): Listener {
  let due: "all" | "notes" | undefined;
  let isReading = false;
  let hasRead = false;
  /** What has come since the read in hand began, and so may be missing from its answer. */
  let meanwhile: Check[] = [];

  async function read(county?: string) {
    if (hasRead) meanwhile = [];
    const answer = await client.get<Checks>(productPath(eventPath(eventId), "checks", county), readTimeoutMs);
    const since = meanwhile;
    const isElsewhere = ({ county_code }: { county_code: string }) => county !== undefined && county_code !== county;
    hasRead = true;
    update(({ checks, unconfirmed }) => ({
      status: "read",
      checks: since.reduce(withCheck, [...checks.filter(isElsewhere), ...answer.checks]),
      unconfirmed: [...unconfirmed.filter(isElsewhere), ...answer.unconfirmed].sort((a, b) => b.reports - a.reports),
    }));
  }

  async function ask(what: NonNullable<typeof due>) {
    if (due !== "all") due = what;
    if (isReading) return;
    isReading = true;
    while (due && !stop.aborted) {
      const county = due === "notes" ? countyOnScreen() : undefined;
      let waitMs = restMs;
      due = undefined;
      await read(county).catch((cause: unknown) => {
        const { status, mayPass, retryAfterS } = asApiError(cause);
        if (mayPass) due = "all";
        waitMs = Math.max(retryMs, 1000 * retryAfterS);
        // A list from an earlier connection has missed notices. It is still the best there is while the link is down.
        update((list) =>
          hasRead || (!status && list.status === "read") ? list : { ...list, status: "failed", checks: meanwhile },
        );
      });
      await new Promise((resolve) => setTimeout(resolve, waitMs));
    }
    isReading = false;
  }

  void ask("all");
  return (type, data) => {
    if ((type === "map" ? (data as Quake).id : (data as Partial<CheckNotice>).event_id) !== eventId) return;
    if (type === "map" || type === "checks") void ask("all");
    if (type !== "check" && type !== "reply") return;
    const check = data as Check;
    const apply = (checks: Check[]) =>
      type === "reply" && isOvertaken(checks, check) ? checks : withCheck(checks, check);
    meanwhile = apply(meanwhile);
    update((list) => ({ ...list, checks: apply(list.checks) }));
    if (type === "check" && client.token && hasRead && check.county_code === countyOnScreen()) void ask("notes");
  };
}

export function useCheckList(eventId: string): CheckList {
  const { client, live, route } = usePage();
  const { listeners, connections } = live;
  const [held, setHeld] = useState({ eventId, list: awaited });
  const county = useRef<string>();
  county.current = route.county;

  useEffect(() => {
    const stop = new AbortController();
    const update: Watch["update"] = (change) => {
      if (stop.signal.aborted) return;
      setHeld((old) => ({ eventId, list: change(old.eventId === eventId ? old.list : awaited) }));
    };
    const listener = watchChecks({ client, eventId, countyOnScreen: () => county.current, update, stop: stop.signal });
    listeners.add(listener);
    return () => {
      stop.abort();
      listeners.delete(listener);
    };
  }, [client, eventId, listeners, connections]);

  return held.eventId === eventId ? held.list : awaited;
}
