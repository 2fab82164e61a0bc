import { eventPath } from "../api/client";
import type { Site, StationRecord } from "../api/types";
import { FindingChip } from "../checks/State";
import { Action, ReasonField } from "../operate/Action";
import { PeakState, Rejection } from "../panels/Stations";
import { type Layer, readingOf } from "../state/layers";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo, toPlace } from "../state/route";
import { locationOf, type Shown } from "../state/shown";
import { boundSignOf, siteNameOf } from "../text/describe";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { Card } from "./Card";
import { RecordPlots } from "./RecordPlots";

interface RulingProps {
  /** The event's exclusions or its inclusions. */
  path: string;
  station: string;
  isInForce: boolean;
  label: string;
  undoLabel: string;
}

/** An operator's ruling on a station: it is made with a reason, and can be undone. */
function Ruling({ path, station, isInForce, label, undoLabel }: RulingProps) {
  const { client } = usePage();
  return isInForce ? (
    <Action label={undoLabel} run={() => client.send("DELETE", `${path}/${encodeURIComponent(station)}`)} />
  ) : (
    <Action label={label} run={({ reason }) => client.send("POST", path, { station, reason })}>
      <ReasonField />
    </Action>
  );
}

function Recording({ path, station, version }: { path: string; station: string; version?: number }) {
  const recorded = useResource<{ stations: string[] }>(`${path}/records`, { revision: version });
  const hasRecord = recorded.data?.stations.includes(station);
  const record = useResource<StationRecord>(hasRecord ? `${path}/records/${encodeURIComponent(station)}` : undefined, {
    revision: version,
  });
  return hasRecord ? <Loaded from={record}>{(data) => <RecordPlots record={data} />}</Loaded> : null;
}

export function SiteCard({ shown, site }: { shown: Shown; site: Site }) {
  const { holder, words, format, layers } = usePage();
  const { stations } = words;
  const { properties } = site;
  const { station, name, type, finding, used, forced = false, reason, reason_code: reasonCode } = properties;
  const path = eventPath(shown.quake.id);
  const rows = layers.measured.flatMap((layer) => {
    const reading = readingOf(properties, layer);
    return reading ? [{ layer, ...reading }] : [];
  });
  const figure = (layer: Layer, value: number) => (layer.name === "intensity" ? format.tenths : format.measure)(value);
  const kind = station && station !== name ? `${stations[type]} ${station}` : stations[type];
  const distance = stations.fromEpicentre(format.whole(properties.epicentral_km));

  // The number that stands for a finding in the map is the model's own, and nobody observed it.
  if (finding) {
    return (
      <Card title={siteNameOf(properties, words)} subtitle={`${words.checks.one} · ${distance}`}>
        <p>
          <FindingChip finding={finding} />
        </p>
        <a href={linkTo(toPlace(locationOf(site), name))}>{words.checks.toPlace}</a>
      </Card>
    );
  }
  return (
    <Card title={name ? siteNameOf(properties, words) : kind} subtitle={`${kind} · ${distance}`}>
      {used ? (
        <small>✓ {forced ? stations.forced : stations.used}</small>
      ) : (
        <Rejection reading={{ reason, reasonCode }} />
      )}
      <PeakState of={properties.peak_state} />
      <Table
        label={stations.quantity}
        columns={[stations.quantity, stations.observed, stations.predicted]}
        rows={rows}
        firstRows={layers.measured.length}
        cells={({ layer, ...reading }) => [
          <>
            {layer.label} <span class="quiet">{layer.unit}</span>
            {!reading.isUsed && reading.reason !== reason && <Rejection reading={reading} />}
          </>,
          boundSignOf(properties) + figure(layer, reading.observed),
          reading.predicted === undefined ? "–" : figure(layer, reading.predicted),
        ]}
      />
      {station && <Recording path={path} station={station} version={shown.version?.version} />}
      {station && holder?.role === "operator" && !shown.isEarlier && (
        <>
          {(forced || reasonCode === "outlier") && (
            <Ruling
              path={`${path}/inclusions`}
              station={station}
              isInForce={forced}
              label={words.operate.force}
              undoLabel={words.operate.unforce}
            />
          )}
          <Ruling
            path={`${path}/exclusions`}
            station={station}
            isInForce={reasonCode === "excluded"}
            label={words.operate.exclude}
            undoLabel={words.operate.include}
          />
        </>
      )}
    </Card>
  );
}
