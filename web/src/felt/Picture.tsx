import { useState } from "preact/hooks";

import { apiUrl } from "../api/client";
import type { Location } from "../api/types";
import type { Words } from "./words";

const tilePx = 256;
/** About 1.7 km a pixel, so that Vrancea is in sight from most of the places that feel it. */
const zoom = 6;
/** felt.css clips the picture to within this of its centre. */
const reachPx = { x: 180, y: 110 };

/** In Web Mercator. */
function pixelOf({ lon, lat }: Location) {
  const worldPx = tilePx * 2 ** zoom;
  const northing = Math.asinh(Math.tan((lat * Math.PI) / 180));
  return { x: worldPx * (0.5 + lon / 360), y: worldPx * (0.5 - northing / (2 * Math.PI)) };
}

function tilesAcross(centrePx: number, halfPx: number): number[] {
  const first = Math.floor((centrePx - halfPx) / tilePx);
  return Array.from({ length: Math.floor((centrePx + halfPx) / tilePx) - first + 1 }, (_, index) => first + index);
}

interface Props {
  words: Words;
  /** Of the map's version. */
  path: string;
  place: Location;
  epicentre: Location;
}

export function Picture({ words, path, place, epicentre }: Props) {
  // A gap would look like ground that did not shake.
  const [hasGap, setHasGap] = useState(false);
  const centre = pixelOf(place);
  const at = ({ x, y }: typeof centre) => ({
    marginLeft: `${x - Math.round(centre.x)}px`,
    marginTop: `${y - Math.round(centre.y)}px`,
  });
  if (hasGap) return null;
  return (
    <figure>
      <div class="picture" role="img" aria-label={words.picture}>
        {tilesAcross(centre.x, reachPx.x).flatMap((x) =>
          tilesAcross(centre.y, reachPx.y).map((y) => (
            <img
              alt=""
              src={apiUrl(`${path}/tiles/intensity/${zoom}/${x}/${y}.png`)}
              style={at({ x: x * tilePx, y: y * tilePx })}
              onError={() => setHasGap(true)}
            />
          )),
        )}
        <span style={at(pixelOf(epicentre))}>★</span>
        <span class="here" style={at(centre)} />
      </div>
      <small>{words.key}</small>
    </figure>
  );
}
