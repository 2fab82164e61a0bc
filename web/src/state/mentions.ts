// Which other events the banners name.

import type { Latest, Quake } from "../api/types";
import { headlineIdOf } from "./headline";

const newsMs = 24 * 3_600_000;
const mostOthersNamed = 3;

export interface Mention {
  reason: "current" | "elsewhere" | "aftershock" | "later" | "exercise" | "cancelled";
  quake: Quake;
}

const timeOf = (quake: Quake) => Date.parse(quake.time);
const isReal = (quake: Quake) => quake.kind === "actual" && quake.status !== "cancelled";

interface View {
  shown?: Quake;
  county?: string;
  nowMs: number;
}

/** What someone who is looking at `shown` would otherwise miss. */
export function mentionsBeside(
  { shown, county, nowMs }: View,
  latest: Latest,
  quakes: ReadonlyMap<string, Quake>,
): Mention[] {
  // A superseded event is left out: it was not false, and its survivor stands for it.
  const sorted = [...quakes.values()].filter((quake) => !quake.superseded_by).sort((a, b) => timeOf(b) - timeOf(a));
  const held = (id?: string | null) => sorted.find((quake) => quake.id === id);
  const isRecent = (quake?: Quake) => quake !== undefined && nowMs - timeOf(quake) < newsMs;

  const headlineId = headlineIdOf(latest, county);
  const elsewhere = latest.main_shocks.filter((id) => id !== headlineId).slice(0, mostOthersNamed);
  const newest = sorted.find(isReal);
  const isNamed = (quake?: Quake) => quake !== undefined && [headlineId, ...elsewhere].includes(quake.id);
  const isHeldBack = shown?.id === headlineId && shown?.kind === "actual";
  const later = (isRecent(newest) || isHeldBack) && !isNamed(newest) ? newest : undefined;
  const isAftershock = later && shown && latest.aftershock_of[later.id]?.includes(shown.id);

  const candidates: [Mention["reason"], Quake | undefined][] = [
    ["current", isRecent(newest) ? held(headlineId) : undefined],
    ...elsewhere.map((id): [Mention["reason"], Quake | undefined] => ["elsewhere", held(id)]),
    [isAftershock ? "aftershock" : "later", later],
    ["exercise", held(latest.exercise)],
    ["cancelled", sorted.find((quake) => quake.kind === "actual" && quake.status === "cancelled" && isRecent(quake))],
  ];
  return candidates.flatMap(([reason, quake]) => (quake && quake.id !== shown?.id ? [{ reason, quake }] : []));
}
