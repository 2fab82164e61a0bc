// Every check goes through the queue, so that one made with no link is no special case.

import { useCallback, useEffect, useState } from "preact/hooks";

import { abortAfter, type ApiError, asApiError, type Client, eventPath } from "../api/client";
import type { Check } from "../api/types";
import type { Live } from "../state/live";
import { randomHex } from "../state/random";
import { mayCheck, type Session } from "../state/session";
import { endTurn, isAnotherTabsTurn, queueKey, readQueue, takeTurn, type Unsent, writeQueue } from "./queue";
import { spotKeyOf } from "./spots";

const timeoutMs = 15_000;
const retryS = 2;
/** A check that goes this soon has no age, so the server takes it as the last word, whatever its clock has done. */
const atOnceMs = 500;

export interface Outbox {
  unsent: Unsent[];
  add: (check: Pick<Unsent, "eventId" | "spot" | "state" | "note">) => void;
  retry: (id: string) => void;
  discard: (id: string) => void;
}

async function post(client: Client, { eventId, spot, state, note }: Unsent, age_s: number): Promise<Check> {
  const { county_code: county, place, siruta, lon, lat } = spot;
  const response = await client.fetch(`${eventPath(eventId)}/checks`, {
    method: "POST",
    body: JSON.stringify({ county, place, lon, lat, state, age_s, ...(siruta && { siruta }), ...(note && { note }) }),
    signal: abortAfter(timeoutMs),
  });
  // A hotspot's sign-in page also answers 200.
  const { check } = (await response.json()) as { check?: Check };
  if (!check) throw new Error("the reply is not the server's");
  return check;
}

/**
 * The queue after an attempt to send. The server dates a check by its arrival less its age, so a slow journey makes it
 * seem later than it was. A correction that waits behind it is moved past that, or it would lose.
 */
function afterAttempt(queue: Unsent[], sent: Unsent, datedByMs: number, error?: ApiError): Unsent[] {
  const isDelayed = error !== undefined && (error.mayPass || error.status === 401);
  const position = queue.findIndex(({ id }) => id === sent.id);
  return queue.flatMap((one, index) => {
    if (one.id !== sent.id) {
      const isOfSamePlace = one.eventId === sent.eventId && spotKeyOf(one.spot) === spotKeyOf(sent.spot);
      const isCorrection = isOfSamePlace && !one.refusal && index > position;
      const madeMs = isCorrection ? Math.max(one.madeMs, datedByMs + 1) : one.madeMs;
      return { ...one, madeMs, isDelayed: isDelayed || one.isDelayed };
    }
    if (isDelayed) return { ...one, isDelayed };
    return error ? { ...one, refusal: { status: error.status, detail: error.message } } : [];
  });
}

export function useOutbox({ client, holder, signOut }: Session, { listeners }: Live): Outbox {
  const [unsent, setUnsent] = useState(readQueue);
  const edit = useCallback((change: (queue: Unsent[]) => Unsent[]) => {
    writeQueue(change(readQueue()));
    setUnsent(readQueue());
  }, []);

  useEffect(() => {
    const reread = ({ key }: StorageEvent) => key === queueKey && setUnsent(readQueue());
    addEventListener("storage", reread);
    addEventListener("pagehide", endTurn);
    return () => {
      removeEventListener("storage", reread);
      removeEventListener("pagehide", endTurn);
    };
  }, []);

  const nextId = mayCheck(holder) ? unsent.find(({ refusal }) => !refusal)?.id : undefined;
  useEffect(() => {
    let isWanted = true;
    const later = (seconds: number) => void setTimeout(() => void attempt(), seconds * (1000 + 500 * Math.random()));

    async function attempt(): Promise<void> {
      const next = readQueue().find(({ id }) => id === nextId);
      if (!isWanted || !next) return;
      if (isAnotherTabsTurn()) return later(retryS);
      takeTurn();
      const waitedMs = Date.now() - next.madeMs;
      const ageMs = waitedMs < atOnceMs ? 0 : waitedMs;
      let error: ApiError | undefined;
      try {
        const check = await post(client, next, ageMs / 1000);
        for (const listener of listeners) listener("reply", { ...check, event_id: next.eventId });
      } catch (cause) {
        error = asApiError(cause);
      }
      edit((queue) => afterAttempt(queue, next, Date.now() - ageMs, error));
      if (error?.mayPass) later(Math.max(retryS, error.retryAfterS));
      if (error?.status === 401 && isWanted) signOut();
    }

    void attempt();
    return () => (isWanted = false);
  }, [client, nextId, edit, listeners, signOut]);

  return {
    unsent,
    add(check) {
      takeTurn();
      edit((queue) => [...queue, { ...check, id: randomHex(8), madeMs: Date.now() }]);
    },
    retry: (id) => edit((queue) => queue.map((one) => (one.id === id ? { ...one, refusal: undefined } : one))),
    discard: (id) => edit((queue) => queue.filter((one) => one.id !== id)),
  };
}
