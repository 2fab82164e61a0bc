// Checks, the outbox and a version's rows each name a place in their own way. This tells which are the same.

import type { CheckedPlace, Location, Place } from "../api/types";

/** Only Romania's places have a county's code, and only they can be checked. */
export function spotOf({ county_code, name, siruta, lon, lat }: Place): CheckedPlace | undefined {
  return county_code ? { county_code, place: name, siruta: siruta ?? null, lon, lat } : undefined;
}

const nameKeyOf = ({ county_code, place }: CheckedPlace) => `${county_code}/${place}`;

/** For spots that come from one list of places. A few counties have two places of one name. */
export const spotKeyOf = (spot: CheckedPlace) => `${nameKeyOf(spot)}/${spot.lon.toFixed(2)},${spot.lat.toFixed(2)}`;

const gapBetween = (a: Location, b: Location) => Math.hypot(0.7 * (a.lon - b.lon), a.lat - b.lat);

/** Returns what gives any spot the key of its row. The server's list of places may have changed since the version. */
export function rowKeysAmong(places: Place[]): (spot: CheckedPlace) => string {
  const bySiruta = new Map<string | null, CheckedPlace>();
  const byName = new Map<string, CheckedPlace[]>();
  for (const row of places.flatMap((place) => spotOf(place) ?? [])) {
    if (row.siruta) bySiruta.set(row.siruta, row);
    byName.set(nameKeyOf(row), [...(byName.get(nameKeyOf(row)) ?? []), row]);
  }
  const nearestNamesake = (spot: CheckedPlace) =>
    byName
      .get(nameKeyOf(spot))
      ?.filter((row) => !row.siruta || !spot.siruta)
      .sort((a, b) => gapBetween(a, spot) - gapBetween(b, spot))[0];
  return (spot) => spotKeyOf(bySiruta.get(spot.siruta) ?? nearestNamesake(spot) ?? spot);
}
