import type { Contours, Location, Region } from "../api/types";
import { insideTest } from "./polygons";

/** A degree, and the places where its numeral may stand, the best first. */
export interface NumeralSpots {
  degree: number;
  spots: Location[];
}

/** The contour of a whole degree runs through the middle of its zone. Its ends are at the map's edge, so they come last. */
export function numeralSpotsOf(contours: Contours | undefined, region: Region | undefined): NumeralSpots[] {
  const isInWater = insideTest(region?.features.filter(({ properties }) => properties.layer === "water") ?? []);
  const fromMiddle = <T>(line: T[]) => [...line.slice(line.length / 2), ...line.slice(0, line.length / 2).reverse()];
  return (contours?.features ?? [])
    .filter(({ properties }) => Number.isInteger(properties.intensity))
    .map(({ properties, geometry }) => ({
      degree: properties.intensity,
      spots: geometry.coordinates
        .flatMap((line) => fromMiddle(line.filter((_, i) => i % 3 === 1)))
        .map(([lon = 0, lat = 0]) => ({ lon, lat }))
        .filter((spot) => !isInWater(spot)),
    }));
}
