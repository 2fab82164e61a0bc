// One person's answer, from the first tap until the server has it. It is kept in the browser, to outlast a reload.

import type { Location } from "../api/types";
import { randomHex } from "../state/random";
import { withStorage } from "../state/storage";
import type { Place } from "./place";
import type { Question } from "./questions";

const storageKey = "vshake.felt";
/** The server takes no answer that is older. */
export const oldestS = 86_400;
/** After this, a form that was left unfinished is more likely to be wanted for another earthquake. */
const draftLastsS = 1_800;

export const justNow = "";

export interface Answer {
  /** The same for a retry or a correction, so that the server counts the person once. */
  id: string;
  stage: "editing" | "sending" | "stored";
  /** The time of the first tap, by the phone's clock. */
  begunMs?: number;
  place?: Place;
  /** An event's id, or `justNow`. */
  quake?: string;
  floor?: number;
  felt?: number;
  choices: Partial<Record<Question, number>>;
  /** Of this answer alone, once the server has scored it. */
  intensity?: number;
}

export function newAnswer(): Answer {
  return { id: randomHex(16), stage: "editing", choices: {} };
}

export function ageOf({ begunMs = Date.now() }: Answer): number {
  return Math.max(0, Math.round((Date.now() - begunMs) / 1000));
}

/** About a kilometre. Nothing finer is kept or sent. */
export function roughly({ lon, lat }: Location): Location {
  return { lon: Number(lon.toFixed(2)), lat: Number(lat.toFixed(2)) };
}

/** An answer that is still to be sent never lapses here: its sender is told if it has become too old. */
export function keptAnswer(): Answer {
  const kept = withStorage(() => JSON.parse(localStorage.getItem(storageKey) ?? "null") as Answer | null);
  if (!kept?.id || !kept.choices) return newAnswer();
  const lastsS = kept.intensity === undefined ? draftLastsS : oldestS;
  return kept.stage === "sending" || ageOf(kept) < lastsS ? kept : newAnswer();
}

export function keep(answer: Answer): void {
  withStorage(() => localStorage.setItem(storageKey, JSON.stringify(answer)));
}

/** What is posted. JSON leaves out whatever was not answered, since a blank is not a "no". */
export function bodyOf(answer: Answer): string {
  const { id, place, quake, floor, felt, choices } = answer;
  return JSON.stringify({
    id,
    ...(place && roughly(place)),
    event_id: quake || undefined,
    age_s: Math.min(ageOf(answer), oldestS),
    floor,
    felt,
    ...(felt ? choices : {}),
  });
}
