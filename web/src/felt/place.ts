import type { FeltPlaces, Location } from "../api/types";
import type { Words } from "./words";

/** A place that came from the phone has only its location. */
export type Place = Location & Partial<FeltPlaces["places"][number]>;

export const shortNameOf = ({ name, name_ro }: Partial<Place>, words: Words) =>
  (words.language === "ro" && name_ro) || name || words.located;

/** "București Sectorul 3" needs no "București" beside it, any more than "Iași" needs "Iași". */
export const alreadySays = (name: string, other = "") => `${name} `.startsWith(`${other} `);

/** Farther abroad, the region has only an English name. */
export function fullNameOf(place: Place, words: Words): string {
  const { name, county, country, lon, lat } = place;
  const short = shortNameOf(place, words);
  if (!name) return `${short} (${lat}° N, ${lon}° E)`;
  const needsCounty = (country === "RO" || country === "MD") && !alreadySays(name, county);
  return [short, needsCounty && county, country !== "RO" && country].filter(Boolean).join(", ");
}
