import { useEffect, useState } from "preact/hooks";

import { apiUrl } from "../api/client";
import type { Location, Region } from "../api/types";
import { degreeNames } from "../text/degrees";
import { Degree } from "../widgets/Degree";
import { type Label, Labels } from "./Labels";
import { alreadySays, type Place, shortNameOf } from "./place";
import { readBaseMap } from "./server";
import { height, isInView, tilePx, viewAround, width, zoom } from "./view";
import type { Words } from "./words";

const starPx = 8;

interface Props {
  words: Words;
  /** Of the map's version. */
  path: string;
  highestDegree: number;
  place: Place;
  epicentre: Location;
}

export function Picture({ words, path, highestDegree, place, epicentre }: Props) {
  const [pathWithGap, setPathWithGap] = useState<string>();
  const [region, setRegion] = useState<Region>();
  // The base map is large and the picture can do without it, so only a new version brings another try.
  useEffect(() => void readBaseMap().then((read) => read && setRegion(read)), [path]);
  // A gap would look like ground that did not shake.
  if (pathWithGap === path) return null;

  const { project, tiles } = viewAround(place);
  const here = project([place.lon, place.lat]);
  const star = project([epicentre.lon, epicentre.lat]);
  const hasStar = isInView(star, starPx);
  const ownName = shortNameOf(place, words);
  const labels: Label[] = [{ text: ownName, at: here }];
  const outlines = { county: "", country: "", water: "", river: "", town: "" };
  for (const { geometry, properties } of region?.features ?? []) {
    if (geometry.type === "MultiPolygon") {
      for (const ring of geometry.coordinates.flat()) outlines[properties.layer] += `M${ring.map(project).join(" ")}`;
    } else if (geometry.type === "Point") {
      const text = shortNameOf(properties, words);
      if (!alreadySays(ownName, text)) labels.push({ text, at: project(geometry.coordinates) });
    }
  }

  return (
    <figure>
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={words.picture}>
        {tiles.map(({ name, x, y }) => (
          <image
            href={apiUrl(`${path}/tiles/intensity/${zoom}/${name}.png`)}
            x={x}
            y={y}
            width={tilePx}
            height={tilePx}
            onError={() => setPathWithGap(path)}
          />
        ))}
        {(["county", "country", "water"] as const).map((layer) => (
          <path class={layer} d={outlines[layer]} />
        ))}
        <Labels labels={labels} marks={[here, star]} />
        {hasStar && <path class="star" d={`M${star.join()}m0-8 4.7 14.5-12.3-9h15.2l-12.3 9z`} />}
        <circle class="here" cx={here[0]} cy={here[1]} r={6} />
      </svg>
      <p>
        ◯ {ownName} {hasStar && `· ★ ${words.epicentre}`}
      </p>
      <p>{words.colours}</p>
      {degreeNames[words.language]
        .slice(0, highestDegree)
        .map((name, index) => (
          <p>
            <Degree of={index + 1} /> {name}
          </p>
        ))
        .reverse()}
      <small lang="en">{region?.attribution}</small>
    </figure>
  );
}
