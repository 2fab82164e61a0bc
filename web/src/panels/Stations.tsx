import { useState } from "preact/hooks";

import type { Info, Site } from "../api/types";
import { shapeOf } from "../map/shapes";
import { type Reading, readingOf } from "../state/layers";
import { usePage } from "../state/page";
import { linkTo, toSite } from "../state/route";
import { keyOf, type Shown } from "../state/shown";
import { boundSignOf, siteNameOf } from "../text/describe";
import { Glyph } from "../widgets/Glyph";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { DistancePlot, ResidualPlot } from "./DistancePlot";
import { ModelFacts } from "./ModelFacts";

export function Rejection({ reading }: { reading: Pick<Reading, "reasonCode" | "reason"> }) {
  const { words, serverText } = usePage();
  return (
    <small class="rejection">
      <strong>{words.stations.rejected}:</strong> {serverText.rejection(reading.reasonCode, reading.reason ?? "")}
    </small>
  );
}

export function PeakState({ of }: { of: Site["properties"]["peak_state"] }) {
  const { words } = usePage();
  return of && of !== "complete" ? <small>{words.stations.peakStates[of]}</small> : null;
}

function SiteList({ sites, info }: { sites: Site[]; info?: Info }) {
  const { words, format, layers } = usePage();
  const { stations } = words;
  const [wanted, setWanted] = useState("intensity");
  const available = layers.measured.filter((one) => sites.some((site) => readingOf(site.properties, one)));
  const layer = available.find(({ name }) => name === wanted) ?? layers.intensity;
  const figure = (value?: number) =>
    value === undefined ? "–" : (layer.name === "intensity" ? format.tenths : format.measure)(value);

  // A field check has a finding in place of a figure.
  const measured = sites.filter(({ properties }) => !properties.finding);
  // Stations come before reports. Within each, the rejected come first, and then the nearest.
  const rows = sites
    .map((site) => ({
      site,
      reading: site.properties.finding ? undefined : readingOf(site.properties, layer),
      ...site.properties,
    }))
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
      {info && <ModelFacts info={info} layer={layer} />}
      <DistancePlot sites={measured} layer={layer} />
      <ResidualPlot sites={measured} layer={layer} />
      <section class="sites">
        <Table
          label={words.tabs.stations}
          columns={[stations.station, "km", stations.observed, stations.predicted, stations.residual]}
          sortKeys={[
            undefined,
            (row) => row.epicentral_km,
            (row) => row.reading?.observed,
            (row) => row.reading?.predicted,
            (row) => row.reading?.residual,
          ]}
          rows={rows}
          firstRows={30}
          cells={({ site, reading, forced, epicentral_km }) => [
            <>
              <a href={linkTo(toSite(keyOf(site)))}>
                <Glyph shape={shapeOf(site.properties, reading?.isUsed)} /> {siteNameOf(site.properties, words)}
              </a>
              {reading?.isUsed === false && <Rejection reading={reading} />}
              <PeakState of={site.properties.peak_state} />
              {site.properties.finding && <small>{words.checks.states[site.properties.finding]}</small>}
              {forced && <small>{stations.forced}</small>}
            </>,
            format.whole(epicentral_km),
            reading ? boundSignOf(site.properties) + figure(reading.observed) : "–",
            figure(reading?.predicted),
            reading?.residual === undefined ? "–" : boundSignOf(site.properties) + format.signed(reading.residual),
          ]}
        />
      </section>
    </>
  );
}

export function Stations({ shown }: { shown: Shown }) {
  const { words, layers } = usePage();
  const { info } = shown;
  return (
    <Loaded from={shown.sites}>
      {({ features }) =>
        features.length ? (
          <SiteList sites={features} info={info} />
        ) : (
          <>
            <p>{words.stations.none}</p>
            {info && <ModelFacts info={info} layer={layers.intensity} />}
          </>
        )
      }
    </Loaded>
  );
}
