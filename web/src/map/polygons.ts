import type { Location, Region } from "../api/types";

let pen: CanvasRenderingContext2D | null | undefined;

/** Returns a test of whether a place is inside any of these features. */
export function insideTest(features: Region["features"]): (place: Location) => boolean {
  const area = new Path2D();
  for (const { geometry } of features) {
    if (geometry.type !== "MultiPolygon") continue;
    for (const ring of geometry.coordinates.flat()) area.addPath(new Path2D(`M${ring.join(" ")}Z`));
  }
  pen ??= document.createElement("canvas").getContext("2d");
  return ({ lon, lat }) => pen?.isPointInPath(area, lon, lat, "evenodd") ?? false;
}

/** The code of the Romanian county that a place is in, by the base map's rough borders. */
export function countyAt(region: Region | undefined, place: Location): string | undefined {
  return region?.features.find((feature) => feature.properties.code && insideTest([feature])(place))?.properties.code;
}
