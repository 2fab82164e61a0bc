// Which event a page that follows "the latest" shows, and which others it must mention.

import type { Quake } from "../api/types";

const hourMs = 3_600_000;
const recentMs = 24 * hourMs;
const mainShockHoldsMs = 7 * 24 * hourMs;
const exerciseRunsMs = 6 * hourMs;
/** Degree VI, where damage begins. */
const mainShockIntensity = 5.5;
/** A later shock this near to the one on show is taken for its aftershock. */
const aftershockKm = 60;
const mostOthersNamed = 3;
/** Until a real earthquake comes, the demo opens on the one that everybody knows. */
const demoHeadline = "demo-1977-03-04";

const timeOf = (quake: Quake) => Date.parse(quake.time);
const intensityOf = ({ latest_map: map }: Quake, county = "") =>
  (map?.alert_basis ?? map)?.county_intensities?.[county] ?? (map?.alert_basis ?? map?.summary)?.max_intensity;
const isReal = (quake: Quake) => quake.kind === "actual" && quake.status !== "cancelled";
/** A superseded event is left out: it was not false, and its survivor stands for it. */
const newestFirst = (quakes: Quake[]) =>
  quakes.filter((quake) => !quake.superseded_by).sort((a, b) => timeOf(b) - timeOf(a));

/** Compares the highest intensities, since a great earthquake far away matters less. Without a map, magnitudes. */
function isStronger(quake: Quake, other: Quake, county?: string): boolean {
  const [mine, theirs] = [intensityOf(quake, county), intensityOf(other, county)];
  if (mine !== undefined && theirs !== undefined) return mine > theirs;
  return other.map_state === "unmapped" || (quake.magnitude ?? 0) > (other.magnitude ?? 0);
}

function mayBeMainShock(quake: Quake): boolean {
  return quake.map_state !== "unmapped" && (intensityOf(quake) ?? quake.magnitude ?? 0) >= mainShockIntensity;
}

function runningExercise(sorted: Quake[], nowMs: number): Quake | undefined {
  return sorted.find(
    (quake) =>
      quake.kind === "exercise" && quake.status !== "cancelled" && Math.abs(nowMs - timeOf(quake)) < exerciseRunsMs,
  );
}

function kmBetween(one: Quake, other: Quake): number {
  const kmPerDegree = 111;
  return kmPerDegree * Math.hypot(one.lat - other.lat, (one.lon - other.lon) * Math.cos((one.lat * Math.PI) / 180));
}

/** For a county's reader, the stronger earthquake is the one that shook that county more. */
export function headlineOf(quakes: Quake[], nowMs: number, county?: string): Quake | undefined {
  const sorted = newestFirst(quakes);
  const real = sorted.filter(isReal);
  const exercise = runningExercise(sorted, nowMs);
  const newest = real[0];
  if (!newest) return exercise ?? sorted.find((quake) => quake.status !== "cancelled") ?? sorted[0];
  if (newest.id.startsWith("demo-") && !exercise) return real.find((quake) => quake.id === demoHeadline) ?? newest;

  const mainShocks = real.filter((quake) => mayBeMainShock(quake) && timeOf(newest) - timeOf(quake) < mainShockHoldsMs);
  const leader = mainShocks.reduce((best, quake) => (isStronger(quake, best, county) ? quake : best), newest);
  const isCurrent =
    nowMs - timeOf(newest) < recentMs || mainShocks.some((quake) => nowMs - timeOf(quake) < mainShockHoldsMs);
  return isCurrent ? leader : (exercise ?? leader);
}

export interface Mention {
  reason: "current" | "elsewhere" | "later" | "exercise" | "cancelled";
  quake: Quake;
}

/** What someone who is looking at `shown` would otherwise miss. */
export function mentionsBeside(shown: Quake | undefined, quakes: Quake[], nowMs: number, county?: string): Mention[] {
  const sorted = newestFirst(quakes);
  const headline = headlineOf(quakes, nowMs, county);
  const newest = sorted.find(isReal);
  const isNews = newest !== undefined && nowMs - timeOf(newest) < recentMs;
  const isHeldBack = shown?.id === headline?.id && headline?.kind === "actual";
  const cancelled = sorted.find(
    (quake) => quake.kind === "actual" && quake.status === "cancelled" && nowMs - timeOf(quake) < recentMs,
  );
  const elsewhere: Quake[] = [];
  const damaging = sorted.filter((quake) => isReal(quake) && mayBeMainShock(quake) && nowMs - timeOf(quake) < recentMs);
  for (const quake of damaging.sort((a, b) => (intensityOf(b) ?? 0) - (intensityOf(a) ?? 0))) {
    const named = [headline ?? quake, ...elsewhere];
    if (elsewhere.length < mostOthersNamed && named.every((one) => kmBetween(one, quake) > aftershockKm)) {
      elsewhere.push(quake);
    }
  }
  const isLaterNews = (isNews || isHeldBack) && newest !== headline && !elsewhere.some((quake) => quake === newest);
  const candidates: [Mention["reason"], Quake | undefined][] = [
    ["current", isNews ? headline : undefined],
    ...elsewhere.map((quake): [Mention["reason"], Quake] => ["elsewhere", quake]),
    ["later", isLaterNews ? newest : undefined],
    ["exercise", runningExercise(sorted, nowMs)],
    ["cancelled", cancelled],
  ];
  return candidates.flatMap(([reason, quake]) => (quake && quake.id !== shown?.id ? [{ reason, quake }] : []));
}

/** An event arrives both in lists and on the stream, in any order, so its version and time decide which is newer. */
export function laterCopy(held: Quake | undefined, arrived: Quake): Quake {
  if (!held) return arrived;
  const order =
    (held.latest_map?.version ?? 0) - (arrived.latest_map?.version ?? 0) ||
    Date.parse(held.updated) - Date.parse(arrived.updated);
  return order > 0 ? held : arrived;
}
