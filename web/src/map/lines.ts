// The vector layers. Each has a pane, so that their order does not depend on which was read first.

import type { GeoJSON } from "geojson";
import L from "leaflet";

import type { Contours, Region, RegionProperties } from "../api/types";

const paneOrder = { contours: 300, water: 310, borders: 320, rupture: 330, live: 340 };

export function createPanes(map: L.Map): void {
  for (const [name, zIndex] of Object.entries(paneOrder)) map.createPane(name).style.zIndex = String(zIndex);
}

const regionStyles: Record<Exclude<RegionProperties["layer"], "town">, L.PathOptions> = {
  water: { pane: "water", stroke: false, fillColor: "#cfdfeb", fillOpacity: 1 },
  river: { pane: "water", color: "#4a86b8", weight: 1, opacity: 0.7 },
  county: { pane: "borders", color: "#26323f", weight: 0.7, opacity: 0.3, fill: false },
  country: { pane: "borders", color: "#26323f", weight: 1.3, opacity: 0.75, fill: false },
};

export function regionLayer(region: Region, ...names: (keyof typeof regionStyles)[]): L.Layer {
  return L.layerGroup(
    names.map((name) =>
      L.geoJSON(region, {
        filter: ({ properties }: Region["features"][number]) => properties.layer === name,
        style: regionStyles[name],
        pane: regionStyles[name].pane,
        interactive: false,
      }),
    ),
  );
}

/** Draws the edges between degrees. The contours at whole degrees run through the middle, and carry the numerals. */
export function contourLayer(contours: Contours): L.Layer {
  return L.geoJSON(contours, {
    filter: ({ properties }: Contours["features"][number]) => !Number.isInteger(properties.intensity),
    style: { color: "#5a2d00", weight: 1.3, opacity: 0.8, dashArray: "5 4" },
    pane: "contours",
    interactive: false,
  });
}

export function ruptureLayer(rupture: GeoJSON): L.Layer {
  return L.geoJSON(rupture, {
    filter: ({ geometry }) => geometry.type !== "Point",
    style: { color: "#111", weight: 2, fillOpacity: 0.08 },
    pane: "rupture",
    interactive: false,
  });
}

export function communeLayer(communes: GeoJSON): L.Layer {
  return L.geoJSON(communes, {
    filter: ({ geometry }) => geometry.type !== "Point",
    style: { color: "#16202b", weight: 0.9, opacity: 0.7, fill: false },
    pane: "borders",
    interactive: false,
  });
}

export function chosenCountyLayer(county: Region["features"][number]): L.Layer {
  return L.geoJSON(county, {
    style: { color: "#16202b", weight: 3, fill: false },
    pane: "borders",
    interactive: false,
  });
}
