// The checks that the server has not yet taken, in the order made. All of a browser's tabs share them.

import type { CheckedPlace, Mark } from "../api/types";
import { randomHex } from "../state/random";
import { withStorage } from "../state/storage";

export const queueKey = "vshake.checks";
const senderKey = "vshake.checks.sender";
/** Longer than an attempt to send. */
const turnMs = 20_000;
const thisTab = randomHex(8);

export interface Unsent {
  id: string;
  eventId: string;
  spot: CheckedPlace;
  state: Mark;
  note: string;
  /** By this machine's clock. Only the age is sent, so the clock may be wrong. */
  madeMs: number;
  /** It could not go at once. */
  isDelayed?: boolean;
  refusal?: { status: number; detail: string };
}

/** The queue, if the browser refuses to store it. */
let unstored: Unsent[] | undefined;

export function readQueue(): Unsent[] {
  return unstored ?? withStorage(() => JSON.parse(localStorage.getItem(queueKey) ?? "[]") as Unsent[]) ?? [];
}

export function writeQueue(queue: Unsent[]): void {
  const failed = withStorage(() => localStorage.setItem(queueKey, JSON.stringify(queue))) === null;
  unstored = failed ? queue : undefined;
}

export const isQueueStored = () => !unstored;

/** One tab sends at a time, or each would send every check. */
export function takeTurn(): void {
  withStorage(() => localStorage.setItem(senderKey, `${thisTab} ${Date.now()}`));
}

export function isAnotherTabsTurn(): boolean {
  const [tab, sinceMs] = withStorage(() => localStorage.getItem(senderKey))?.split(" ") ?? [];
  return tab !== thisTab && Math.abs(Date.now() - Number(sinceMs)) < turnMs;
}

export function endTurn(): void {
  if (!isAnotherTabsTurn()) withStorage(() => localStorage.removeItem(senderKey));
}
