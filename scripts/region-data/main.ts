// Writes config/data/places.csv and base-map.geojson. Run `npm ci && npm start` in this folder.

import { writeFileSync } from "node:fs";
import { baseMap } from "./base-map";
import { places } from "./places";

const cell = (value: string | number): string =>
  /[",]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);

const rows = places().map((place) =>
  [place.name, place.country, place.county, place.lon.toFixed(4), place.lat.toFixed(4), place.population]
    .map(cell)
    .join(","),
);
writeFileSync("../../config/data/places.csv", `name,country,county,lon,lat,population\n${rows.join("\n")}\n`);

const features = baseMap().map((feature) => JSON.stringify(feature));
writeFileSync(
  "../../config/data/base-map.geojson",
  `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`,
);
console.log(`${rows.length} places, ${features.length} shapes`);
