// Which earthquake an answer is about.

import type { Quake, QuakePage } from "../api/types";
import { oldestS } from "./answer";
import { byServerClock, read } from "./server";

/** "Just now" means an earthquake at most this long before the form was begun. */
const justNowMs = 30 * 60_000;
/** The time of an origin, or a clock, may be a little out. */
const slackMs = 60_000;
const offeredOfEachKind = 3;

const timeOf = (quake: Quake) => Date.parse(quake.time);

/** The real earthquakes of the day before that time which may have been felt here, newest first. */
export async function readQuakes(phoneMs: number): Promise<Quake[]> {
  // A whole hour, so that everybody asks for the same address.
  const start = `${new Date(byServerClock(phoneMs) - 1000 * oldestS).toISOString().slice(0, 13)}:00:00Z`;
  const { events } = await read<QuakePage>(`events?kind=actual&limit=200&start=${start}`);
  const isRecent = (quake: Quake) => byServerClock(phoneMs) - timeOf(quake) < 1000 * oldestS;
  return events.filter((quake) => quake.status !== "cancelled" && quake.map_state !== "unmapped" && isRecent(quake));
}

export function quakesJustBefore(quakes: Quake[], phoneMs: number): Quake[] {
  const lagOf = (quake: Quake) => byServerClock(phoneMs) - timeOf(quake);
  return quakes.filter((quake) => lagOf(quake) > -slackMs && lagOf(quake) < justNowMs);
}

export const strongestFirst = (quakes: Quake[]) => [...quakes].sort((a, b) => (b.magnitude ?? 0) - (a.magnitude ?? 0));

/** None if there is no doubt. Otherwise the newest and the strongest, so that a swarm cannot hide its main shock. */
export function quakesToOffer(quakes: Quake[], phoneMs: number): Quake[] {
  if (quakes.length === 1 && quakesJustBefore(quakes, phoneMs).length === 1) return [];
  const strongest = strongestFirst(quakes).slice(0, offeredOfEachKind);
  return quakes.filter((quake, index) => index < offeredOfEachKind || strongest.includes(quake));
}
