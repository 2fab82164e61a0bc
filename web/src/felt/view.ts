// The piece of the world that the result map shows, in the pixels of the server's tiles.

import type { Location } from "../api/types";

export const width = 320;
export const height = 260;
export const tilePx = 256;
/** About 1.7 km a pixel, so that Vrancea is in sight from most of the places that feel it. */
export const zoom = 6;

export type Pixel = [x: number, y: number];
/** Takes a longitude and a latitude, as in GeoJSON. */
export type Project = (coordinates: number[]) => Pixel;

/** In Web Mercator. */
const inWorld: Project = ([lon = 0, lat = 0]) => [
  tilePx * 2 ** zoom * (0.5 + lon / 360),
  tilePx * 2 ** zoom * (0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI)),
];

/** Whether all that is within those distances of the point, across and up, is in view. */
export const isInView = ([x, y]: Pixel, acrossPx: number, upPx = acrossPx) =>
  x > acrossPx && x < width - acrossPx && y > upPx && y < height - upPx;

function tilesAcross(fromPx: number, lengthPx: number): number[] {
  const indices = [];
  for (let index = Math.floor(fromPx / tilePx); index * tilePx < fromPx + lengthPx; ++index) indices.push(index);
  return indices;
}

export function viewAround({ lon, lat }: Location) {
  const [centreX, centreY] = inWorld([lon, lat]);
  const left = centreX - width / 2;
  const top = centreY - height / 2;
  const project: Project = (coordinates) => {
    const [x, y] = inWorld(coordinates);
    return [x - left, y - top];
  };
  const tiles = tilesAcross(left, width).flatMap((column) =>
    tilesAcross(top, height).map((row) => ({
      name: `${column}/${row}`,
      x: column * tilePx - left,
      y: row * tilePx - top,
    })),
  );
  return { project, tiles };
}
