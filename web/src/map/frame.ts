// What the map is fitted to while the reader has not moved it.

import type { Contours, Location } from "../api/types";

export type Box = [west: number, south: number, east: number, north: number];

/** Romania and Moldova. */
export const wholeCountry: Box = [20.2, 43.5, 30.2, 48.4];

/** About 55 km each way, so that even the smallest event has towns around it. */
const [leastReachLon, leastReachLat] = [0.7, 0.5];
/** A close-up that is wider than this share of the country gains too little. */
const widestShare = 0.6;

/** Closes in on an event that shook only a small area: down to two degrees below its highest, and all of V. */
export function eventFrame({ lon, lat }: Location, highest: number, contours: Contours): Box {
  const edge = Math.max(1.5, Math.min(4.5, Math.round(highest) - 2.5));
  const points = contours.features
    .filter(({ properties }) => properties.intensity >= edge)
    .flatMap(({ geometry }) => geometry.coordinates.flat());
  const box = points.reduce<Box>(
    ([west, south, east, north], [x = lon, y = lat]) => [
      Math.min(west, x),
      Math.min(south, y),
      Math.max(east, x),
      Math.max(north, y),
    ],
    [lon - leastReachLon, lat - leastReachLat, lon + leastReachLon, lat + leastReachLat],
  );
  const [west, south, east, north] = wholeCountry;
  const isNear = lon > west && lon < east && lat > south && lat < north;
  return isNear && box[2] - box[0] < widestShare * (east - west) ? box : wholeCountry;
}

/** A county's bounds, with a margin for the names at its edge. */
export function countyFrame([west = 0, south = 0, east = 0, north = 0]: number[]): Box {
  return [west - 0.12, south - 0.08, east + 0.12, north + 0.08];
}
