import type L from "leaflet";
import { useEffect, useMemo, useRef } from "preact/hooks";

import type { Region, Town } from "../api/types";
import { useStandings } from "../checks/standing";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { adjust, parseView, toPlace, toSite } from "../state/route";
import { firstPlaceCount, keyOf, locationOf, type Shown } from "../state/shown";
import { nameInView } from "../text/describe";
import { Controls, hiddenOverlays } from "./Controls";
import { type Box, countyFrame, eventFrame, wholeCountry } from "./frame";
import { useLayer, useMap, useTiles, useView } from "./hooks";
import { Legend } from "./Legend";
import { chosenCountyLayer, communeLayer, contourLayer, regionLayer, ruptureLayer } from "./lines";
import { LiveStations } from "./LiveStations";
import { numeralSpotsOf } from "./numerals";
import { PlaceCard } from "./PlaceCard";
import { Search } from "./Search";
import { SiteCard } from "./SiteCard";
import { drawSymbols, siteAt, type Symbols } from "./symbols";

const baseLayer = (region: Region) => regionLayer(region, "water", "river", "country");
const countyLayer = (region: Region) => regionLayer(region, "county");

/** When names compete for room, towns in Romania and Moldova count as four times their size. */
const prominenceOf = (town: Town) => town.population * (["RO", "MD"].includes(town.country) ? 4 : 1);

/** The room for the map on a sheet of A4, under the summary. */
const [paperWidthPx, paperHeightPx] = [700, 440];

/** Tells print.css the size that the map was drawn at. */
function noteSizeForPrint(map: L.Map): void {
  const { x, y } = map.getSize();
  const style = map.getContainer().parentElement?.style;
  style?.setProperty("--drawn-width", `${x}px`);
  style?.setProperty("--drawn-height", `${y}px`);
  style?.setProperty("--print-scale", String(Math.min(paperWidthPx / x, paperHeightPx / y)));
}

function homeOf(shown: Shown | undefined): Box {
  if (shown?.county) return countyFrame(shown.county.bounds);
  if (!shown?.version || !shown.contours) return wholeCountry;
  return eventFrame(shown.origin, shown.version.summary.max_intensity, shown.contours);
}

/** The base map has only the larger towns. */
function townsOf(region: Region | undefined): Town[] {
  return (region?.features ?? []).flatMap(
    ({ geometry, properties: { layer, name = "", name_ro, population = 0, country = "", county = "" } }) => {
      if (layer !== "town" || geometry.type !== "Point") return [];
      const [lon = 0, lat = 0] = geometry.coordinates;
      return [{ name, name_ro, population, country, county, lon, lat }];
    },
  );
}

const bucharest = { name: "București", code: "B" };

/** The first places by priority are named before any other. Outside its own view, Bucharest is one name, not six. */
function namesInOrder(byPriority: Town[], towns: Town[], region: Region | undefined, county?: string): Town[] {
  const first = byPriority.slice(0, firstPlaceCount);
  const all = [
    ...first,
    ...towns.filter((town) => !first.some(({ lon, lat }) => lon === town.lon && lat === town.lat)),
  ];
  const city = townsOf(region).find(({ name }) => name === bucharest.name);
  if (!city || county === bucharest.code) return all;
  return [city, ...all.filter((town) => town.county !== city.county)];
}

/** Draws the symbols, and turns a click or Enter into a selection. */
function SymbolCanvas({ map, symbols }: { map: L.Map; symbols: Symbols }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { marked } = useStandings();
  const checks = hiddenOverlays(usePage().route).includes("checks") ? undefined : marked;
  useEffect(() => {
    const draw = () => {
      if (canvas.current) drawSymbols(canvas.current, map, { ...symbols, checks });
      noteSizeForPrint(map);
    };
    const select = (point: L.Point) => {
      const site = siteAt(map, symbols.sites, point);
      const { lng, lat } = map.containerPointToLatLng(point).wrap();
      adjust(site ? toSite(keyOf(site)) : toPlace({ lon: lng, lat }));
    };
    const handlers: L.LeafletEventHandlerFnMap = {
      move: draw,
      resize: draw,
      click: ({ containerPoint }) => select(containerPoint),
      keypress: ({ originalEvent }) => originalEvent.key === "Enter" && select(map.getSize().divideBy(2)),
    };
    draw();
    map.on(handlers);
    return () => map.off(handlers);
  }, [map, symbols, checks]);
  return <canvas class="symbols" ref={canvas} />;
}

export function MapView({ shown }: { shown?: Shown }) {
  const { route, words, layers } = usePage();
  const container = useRef<HTMLDivElement>(null);
  const map = useMap(container);
  const region = useResource<Region>("region.geojson");
  const places = shown?.places.data?.places;
  const towns = useMemo(() => {
    // The chosen county's places are named first.
    const rankOf = (town: Town) => Number(route.county !== undefined && town.county_code === route.county);
    return [...(places ?? townsOf(region.data))].sort(
      (a, b) => rankOf(b) - rankOf(a) || prominenceOf(b) - prominenceOf(a),
    );
  }, [places, region.data, route.county]);
  const first = shown?.local.data?.first_places;
  const named = useMemo(
    () =>
      namesInOrder(first ?? [], towns, region.data, route.county).map((town) => ({
        ...town,
        name: nameInView(town, route.county, words),
      })),
    [first, towns, region.data, route.county, words],
  );
  const numbered = (first ?? [])
    .slice(0, firstPlaceCount)
    .map((town) => ({ ...town, name: nameInView(town, route.county, words) }));
  const hidden = hiddenOverlays(route);
  const available = layers.all.filter(({ product }) => shown?.path && shown.products.includes(product));
  const layer = available.find(({ name }) => name === route.layer) ?? layers.intensity;
  const isOfIntensity = layer.name === "intensity" || layer.name === "sigma";
  const contours = isOfIntensity && !hidden.includes("contours") ? shown?.contours : undefined;
  const numerals = useMemo(() => numeralSpotsOf(contours, region.data), [contours, region.data]);

  const communes = shown?.communes;
  const hasOutlines =
    communes?.type === "FeatureCollection" && communes.features.some(({ geometry }) => geometry.type !== "Point");
  const border = route.county
    ? region.data?.features.find(({ properties }) => properties.code === route.county)
    : undefined;

  useView(map, route.view, homeOf(shown));
  useLayer(map, region.data, baseLayer);
  // The base map's rough borders would cut across the communes' true outlines.
  useLayer(map, !hidden.includes("counties") && !hasOutlines && region.data, countyLayer);
  useLayer(map, !hasOutlines && border, chosenCountyLayer);
  useLayer(map, hasOutlines && communes, communeLayer);
  useLayer(map, contours, contourLayer);
  useLayer(map, !hidden.includes("rupture") && shown?.rupture, ruptureLayer);
  const hasGaps = useTiles(map, shown, layer.name);

  const sites = shown?.sites.data?.features ?? [];
  const site = sites.find((candidate) => keyOf(candidate) === route.site);
  const selection = site ? locationOf(site) : parseView(route.at);
  const { lon, lat } = selection ?? {};
  useEffect(() => {
    if (lon !== undefined && lat !== undefined && !map?.getBounds().contains([lat, lon])) map?.panTo([lat, lon]);
  }, [map, lon, lat]);

  const summary = contours && shown?.version?.summary;
  const symbols: Symbols = {
    epicentre: shown?.origin,
    selection,
    sites: sites.filter(
      ({ properties }) => !hidden.includes(`${properties.type}s`) && (isOfIntensity || properties.station),
    ),
    layer: isOfIntensity ? layers.intensity : layer,
    numbered: route.county && !hidden.includes("towns") ? numbered : [],
    towns: hidden.includes("towns") ? [] : named,
    numerals,
    highest: summary && {
      lon: summary.max_intensity_lon,
      lat: summary.max_intensity_lat,
      intensity: summary.max_degree,
    },
  };

  return (
    <section class="map-area">
      <div class="map-tools">
        <Search towns={towns} counties={shown?.impact.data?.counties} onFocus={shown?.readPlaces} />
        {map && <Controls map={map} layer={layer} available={available} />}
      </div>
      <div class="map-frame">
        <div class="map" ref={container} role="application" aria-label={words.map.label} />
        {map && <SymbolCanvas map={map} symbols={symbols} />}
        {map && <LiveStations map={map} />}
        {(hasGaps || region.error) && (
          <p class="notice bad gaps" role="alert">
            {words.map.incomplete}
          </p>
        )}
        <p class="credit">Leaflet · Natural Earth · GeoNames</p>
      </div>
      {shown?.path && site && <SiteCard key={`${shown.quake.id}/${keyOf(site)}`} shown={shown} site={site} />}
      {shown?.path && !site && selection && (
        <PlaceCard shown={shown} at={selection} layer={layer} towns={towns} region={region.data} />
      )}
      {shown?.path && <Legend shown={shown} layer={layer} />}
    </section>
  );
}
