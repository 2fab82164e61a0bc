import type { Origin, Quake } from "../api/types";
import type { Format } from "./format";

export function placeOf(origin: Origin, format: Format): string {
  return origin.place || format.location(origin);
}

export function titleOf(origin: Origin, format: Format): string {
  return `${format.magnitude(origin)} ${placeOf(origin, format)}`;
}

/** The reasons not to take an event as real. */
export function marksOf(quake: Quake): ("cancelled" | "exercise" | "scenario")[] {
  return [...(quake.status === "cancelled" ? [quake.status] : []), ...(quake.kind === "actual" ? [] : [quake.kind])];
}

/** Adds the country's code to a name, unless the country is Romania. */
export function withCountry(name: string, country: string): string {
  return country === "RO" || !country ? name : `${name} (${country})`.trim();
}
