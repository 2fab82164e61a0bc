import L from "leaflet";

import type { Location, PointValues, Region, Town } from "../api/types";
import { PlaceCheck } from "../checks/PlaceCheck";
import { estimateOf, type Layer } from "../state/layers";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo, toCounty } from "../state/route";
import type { Shown } from "../state/shown";
import { nameOf, regionOf } from "../text/describe";
import { degreeOf, rangeOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { Card } from "./Card";
import { countyAt } from "./polygons";
import { boundsOf } from "./tiles";

const nearKm = 10;

const distanceKm = (a: Location, b: Location) => L.latLng(a.lat, a.lon).distanceTo([b.lat, b.lon]) / 1000;

function nearestTown(towns: Town[], at: Location): Town | undefined {
  return towns.filter((town) => distanceKm(town, at) < nearKm).sort((a, b) => distanceKm(a, at) - distanceKm(b, at))[0];
}

function Values({ point }: { point: PointValues }) {
  const { words, format, layers } = usePage();
  const intensity = estimateOf(point, "intensity");
  const rows = layers.measured
    .filter(({ name }) => name !== "intensity")
    .flatMap(({ name, label, unit }) => {
      const estimate = estimateOf(point, name);
      return estimate ? [{ label, unit, ...estimate }] : [];
    });
  if (!intensity) return <p>{words.map.outside}</p>;
  return (
    <>
      <p class="reading">
        <Degree of={intensity.value} />
        <span>
          <strong>{words.degrees[degreeOf(intensity.value) - 1]}</strong>
          <small>
            {format.tenths(intensity.value)} ± {format.tenths(point.intensity_sigma)}, {words.map.likely}{" "}
            {rangeOf(intensity.low, intensity.high)}
          </small>
        </span>
      </p>
      <Table
        label={words.stations.quantity}
        columns={[words.stations.quantity, words.map.estimate, words.towns.likely]}
        rows={rows}
        firstRows={layers.measured.length}
        cells={({ label, unit, value, low, high }) => [
          label,
          `${format.rough(value)} ${unit}`,
          `${format.rough(low)}–${format.rough(high)}`,
        ]}
      />
      <small>{words.map.likelyNote}</small>
    </>
  );
}

interface Props {
  shown: Shown;
  at: Location;
  layer: Layer;
  towns: Town[];
  region?: Region;
}

export function PlaceCard({ shown, at, layer, towns, region }: Props) {
  const { route, words, format } = usePage();
  const isInside = shown.info && boundsOf(shown.info.parameters.grid).contains([at.lat, at.lon]);
  const query = `lon=${at.lon}&lat=${at.lat}${layer.core ? "" : `&layer=${layer.name}`}`;
  const point = useResource<PointValues>(isInside ? `${shown.path}/point?${query}` : undefined, {
    subject: `${shown.quake.id}?${query}`,
  });
  const town = nearestTown(towns, at);
  const place = shown.places.data?.places.find((one) => one === town);
  const code = town?.county_code ?? countyAt(region, at);
  const county = shown.impact.data?.counties.find((one) => code && one.code === code);
  const subtitle = [
    town && regionOf(town, shown.impact.data?.counties, words),
    words.stations.fromEpicentre(format.whole(distanceKm(at, shown.origin))),
  ];
  // A link has a town's own name, so that it serves in both languages.
  const chosen = town && town.name === route.town ? nameOf(town, words) : route.town;
  return (
    <Card
      title={chosen ?? (town ? words.map.near(nameOf(town, words)) : format.location(at))}
      subtitle={subtitle.filter(Boolean).join(" · ")}
    >
      {county?.code && county.code !== route.county && (
        <a href={linkTo(toCounty(county.code))}>{words.map.toCounty(county.name)}</a>
      )}
      {place && <PlaceCheck place={place} />}
      {isInside === false ? (
        <p>{words.map.outside}</p>
      ) : (
        <Loaded from={point}>{(values) => <Values point={values} />}</Loaded>
      )}
    </Card>
  );
}
