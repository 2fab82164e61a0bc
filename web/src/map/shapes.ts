import type { SiteProperties } from "../api/types";

/** SVG paths about the origin, in pixels. The map, its legend and the plot share them. */
export const shapes = {
  epicentre: "M0-11 2.6-3.6 10.5-3.4 4.2 1.4 6.5 8.9 0 4.4-6.5 8.9-4.2 1.4-10.5-3.4-2.6-3.6Z",
  station: "M0-6.5 6 4.5H-6Z",
  report: "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  rejected: "M-4-4 4 4M4-4-4 4",
  predicted: "M-9 0H9",
  rupture: "M-9-5H9V5H-9Z",
  check: "M0-7 7 0 0 7-7 0Z",
  town: "M-2-2H2V2H-2Z",
  badge: "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0",
  selection: "M-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0",
};

export type Shape = keyof typeof shapes;

export const shapeOf = (site: SiteProperties, isUsed = site.used): Shape => (isUsed ? site.type : "rejected");
