import type { Contours, Location, Region } from "../api/types";

/** A degree, and the places where its numeral may stand, the best first. */
export interface NumeralSpots {
  degree: number;
  spots: Location[];
}

function waterTest(region: Region | undefined): (place: Location) => boolean {
  const water = new Path2D();
  for (const { properties, geometry } of region?.features ?? []) {
    if (properties.layer !== "water" || geometry.type !== "MultiPolygon") continue;
    for (const ring of geometry.coordinates.flat()) water.addPath(new Path2D(`M${ring.join(" ")}Z`));
  }
  const pen = document.createElement("canvas").getContext("2d");
  return ({ lon, lat }) => pen?.isPointInPath(water, lon, lat, "evenodd") ?? false;
}

/** The contour of a whole degree runs through the middle of its zone. Its ends are at the map's edge, so they come last. */
export function numeralSpotsOf(contours: Contours | undefined, region: Region | undefined): NumeralSpots[] {
  const isInWater = waterTest(region);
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
