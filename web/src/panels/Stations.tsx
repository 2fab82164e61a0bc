import { useState } from "preact/hooks";

import type { Site } from "../api/types";
import { shapeOf } from "../map/shapes";
import { type Reading, readingOf } from "../state/layers";
import { usePage } from "../state/page";
import { linkTo, toSite } from "../state/route";
import { keyOf, type Shown } from "../state/shown";
import { Glyph } from "../widgets/Glyph";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { DistancePlot } from "./DistancePlot";

export function Verdict({ reading }: { reading: Pick<Reading, "reasonCode" | "reason"> }) {
  const { words, serverText } = usePage();
  return (
    <small class="rejection" title={reading.reason}>
      <strong>{words.stations.rejected}:</strong> {serverText.rejection(reading.reasonCode, reading.reason ?? "")}
    </small>
  );
}

function SiteList({ sites }: { sites: Site[] }) {
  const { words, format, layers } = usePage();
  const { stations } = words;
  const [wanted, setWanted] = useState("intensity");
  const available = layers.measured.filter((one) => sites.some((site) => readingOf(site.properties, one)));
  const layer = available.find(({ name }) => name === wanted) ?? layers.intensity;
  const figure = (value?: number) =>
    value === undefined ? "–" : (layer.name === "intensity" ? format.tenths : format.measure)(value);

  // Stations come before reports. Within each, the rejected come first, and then the nearest.
  const rows = sites
    .map((site) => ({ site, reading: readingOf(site.properties, layer), ...site.properties }))
    .filter(({ reading }) => reading ?? layer.name === "intensity")
    .sort(
      (a, b) =>
        b.type.localeCompare(a.type) ||
        Number(a.reading?.isUsed ?? a.used) - Number(b.reading?.isUsed ?? b.used) ||
        a.epicentral_km - b.epicentral_km,
    );
  return (
    <>
      <select
        aria-label={stations.quantity}
        value={layer.name}
        onChange={(event) => setWanted(event.currentTarget.value)}
      >
        {available.map(({ name, label }) => (
          <option value={name}>{label}</option>
        ))}
      </select>
      <DistancePlot sites={sites} layer={layer} />
      <section>
        <Table
          label={words.tabs.stations}
          columns={[stations.station, "km", stations.observed, stations.predicted]}
          rows={rows}
          firstRows={30}
          cells={({ site, reading, name, epicentral_km }) => [
            <>
              <a href={linkTo(toSite(keyOf(site)))}>
                <Glyph shape={shapeOf(site.properties, reading?.isUsed)} /> {name || stations.report}
              </a>
              {reading?.isUsed === false && <Verdict reading={reading} />}
            </>,
            format.whole(epicentral_km),
            figure(reading?.observed),
            figure(reading?.predicted),
          ]}
        />
      </section>
    </>
  );
}

export function Stations({ shown }: { shown: Shown }) {
  const { words } = usePage();
  return (
    <Loaded from={shown.sites}>
      {({ features }) => (features.length ? <SiteList sites={features} /> : <p>{words.stations.none}</p>)}
    </Loaded>
  );
}
