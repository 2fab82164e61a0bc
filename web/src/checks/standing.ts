// What the page shows of each place: the live list or, failing that, the version's, and over both what is still unsent.

import { createContext } from "preact";
import { useContext } from "preact/hooks";

import type { Check, CheckedPlace, Checks, Place } from "../api/types";
import type { CheckList } from "./list";
import type { Unsent } from "./queue";
import { spotOf } from "./spots";

export type Standing = Omit<Check, "time"> & { time?: string; isUnsent?: boolean };

export function standingsFrom(
  list: CheckList,
  places: Place[],
  unsent: Unsent[],
  keyOf: (spot: CheckedPlace) => string,
): Map<string, Standing> {
  const standings = new Map<string, Standing>();
  for (const place of list.status === "read" ? [] : places) {
    const spot = place.check && spotOf(place);
    if (spot) standings.set(keyOf(spot), { ...spot, state: place.check, finding: place.finding });
  }
  for (const check of list.checks) standings.set(keyOf(check), check);
  for (const { spot, state: mark, note } of unsent) {
    const state = mark === "withdrawn" ? null : mark;
    const finding = state === "team_sent" ? (standings.get(keyOf(spot))?.finding ?? null) : state;
    standings.set(keyOf(spot), { ...spot, state, finding, note, isUnsent: true });
  }
  return standings;
}

export interface Standings {
  status: CheckList["status"];
  /** The places that have a state, in the whole country. */
  marked: Standing[];
  unconfirmed: Checks["unconfirmed"];
  of: (spot: CheckedPlace | undefined) => Standing | undefined;
  /** Whether the reader may check that county's places, for the event on show. */
  isOffered: (county: string | undefined) => boolean;
  openSheet: (spot: CheckedPlace) => void;
}

/** Apart from the page's context, so that a notice draws again only what shows checks. */
export const StandingsContext = createContext<Standings>({
  status: "awaited",
  marked: [],
  unconfirmed: [],
  of: () => undefined,
  isOffered: () => false,
  openSheet: () => undefined,
});

export const useStandings = () => useContext(StandingsContext);
