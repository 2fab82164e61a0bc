import { useState } from "preact/hooks";

import type { Site } from "../api/types";
import { shapeOf, shapes } from "../map/shapes";
import { type LayerName, layers, measuredLayers, type Reading, readingOf } from "../state/layers";
import { usePage } from "../state/page";
import { linkTo, noSelection } from "../state/route";
import { keyOf, type Shown } from "../state/shown";
import { Glyph } from "../widgets/Glyph";
import { Loaded } from "../widgets/Loaded";
import { Plot } from "../widgets/Plot";
import { Table } from "../widgets/Table";

const linkToSite = (site: Site) => linkTo({ ...noSelection, site: keyOf(site) });

/** The prediction also depends on direction, so it is drawn for each site rather than as one curve. */
function DistancePlot({ sites, layer }: { sites: Site[]; layer: LayerName }) {
  const { words } = usePage();
  const { stations } = words;
  const points = sites
    .flatMap((site) => {
      const reading = readingOf(site.properties, layer);
      return reading ? [{ site, km: site.properties.epicentral_km, ...reading }] : [];
    })
    .sort((a, b) => a.site.properties.type.localeCompare(b.site.properties.type));
  const values = points.flatMap(({ observed, predicted }) => [observed, predicted ?? observed]);
  return (
    <figure>
      <Plot
        label={stations.plot}
        height={250}
        x={{ label: stations.distance, values: [0, ...points.map(({ km }) => km)] }}
        y={{ label: layers[layer].unit, values, isLog: layer !== "intensity" }}
      >
        {(x, y) => (
          <>
            {points.map(({ site, km, observed, isUsed }) => {
              const shape = shapeOf(site.properties, isUsed);
              return (
                <path
                  class={shape}
                  d={shapes[shape]}
                  transform={`translate(${x(km)} ${y(observed)}) scale(0.7)`}
                  onClick={() => location.assign(linkToSite(site))}
                >
                  <title>{site.properties.name}</title>
                </path>
              );
            })}
            <path
              class="predicted"
              d={points.map(({ km, predicted }) => (predicted ? `M${x(km) - 2.5} ${y(predicted)}h5` : "")).join("")}
            />
          </>
        )}
      </Plot>
      <figcaption class="key">
        {(["station", "report", "rejected", "predicted"] as const).map((shape) => (
          <span>
            <Glyph shape={shape} /> {stations[shape]}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

export function Verdict({ reading }: { reading: Pick<Reading, "reasonCode" | "reason"> }) {
  const { words } = usePage();
  return (
    <small class="rejection">
      <strong>{words.stations.rejected}:</strong> {words.rejection(reading.reasonCode, reading.reason ?? "")}
    </small>
  );
}

function SiteList({ sites }: { sites: Site[] }) {
  const { words, format } = usePage();
  const { stations } = words;
  const [wanted, setWanted] = useState("intensity");
  const available = measuredLayers.filter((name) => sites.some((site) => readingOf(site.properties, name)));
  const layer = available.find((name) => name === wanted) ?? "intensity";
  const figure = (value?: number) =>
    value === undefined ? "–" : (layer === "intensity" ? format.tenths : format.measure)(value);

  // Stations before reports; of each, those that need a look first, then the nearest.
  const rows = sites
    .map((site) => ({ site, reading: readingOf(site.properties, layer), ...site.properties }))
    .filter(({ reading }) => reading ?? layer === "intensity")
    .sort(
      (a, b) =>
        b.type.localeCompare(a.type) ||
        Number(a.reading?.isUsed ?? a.used) - Number(b.reading?.isUsed ?? b.used) ||
        a.epicentral_km - b.epicentral_km,
    );
  return (
    <>
      <select aria-label={stations.quantity} value={layer} onChange={(event) => setWanted(event.currentTarget.value)}>
        {available.map((name) => (
          <option value={name}>{words.map.layers[name]}</option>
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
              <a href={linkToSite(site)}>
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
