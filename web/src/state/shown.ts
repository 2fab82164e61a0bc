import type { GeoJSON } from "geojson";
import { useState } from "preact/hooks";

import { versionPath } from "../api/client";
import type { Contours, County, Impact, Info, Origin, Place, Quake, Site, Sites, Verdict, Version } from "../api/types";
import { usePage } from "./page";
import { type Resource, useResource } from "./resource";

/** How many places lead the page. */
export const firstPlaceCount = 5;

/** The event on the page, and the version of its map that is being looked at. */
export interface Shown {
  quake: Quake;
  /** When an earlier version is shown, this is the origin that it was made from. */
  origin: Origin;
  version?: Version;
  isEarlier: boolean;
  /** The version's path in the API. It is absent if the version's files were pruned. */
  path?: string;
  products: string[];
  info?: Info;
  sites: Resource<Sites>;
  contours?: Contours;
  rupture?: GeoJSON;
  impact: Resource<Impact>;
  /** The impact on the chosen county, or with none chosen, on the whole map. */
  local: Resource<Impact>;
  /** The chosen county. It is absent until it has been read, and if there is no such county. */
  county?: County;
  /** It is of the chosen county, if there is one. */
  verdict?: Verdict;
  /** The chosen county's places, with any outlines. */
  communes?: GeoJSON;
  /** The largest document, so it is read only once something needs it. */
  places: Resource<{ places: Place[] }>;
  readPlaces: () => void;
  /** Why the version, or a part of its map, could not be read. */
  failure?: Resource<Version>["error"];
}

export function productPath(version: string, name: string, county?: string): string {
  return `${version}/${name}${county ? `?county=${encodeURIComponent(county)}` : ""}`;
}

export function useShown(quake: Quake): Shown {
  const { route } = usePage();
  const [arePlacesWanted, setArePlacesWanted] = useState(false);
  const latest = quake.latest_map ?? undefined;
  const number = /^[1-9]\d{0,8}$/.test(route.version ?? "") ? Number(route.version) : latest?.version;
  const isEarlier = number !== latest?.version;
  const wanted = number === undefined ? undefined : versionPath(quake.id, number);
  const options = { subject: isEarlier ? wanted : quake.id };

  const listed = useResource<Version>(wanted, options);
  const version = isEarlier ? listed.data : latest;
  const path = version && !version.pruned ? wanted : undefined;
  const useProduct = <T>(name: string, isNeeded = true, outlastsFailure = false) =>
    useResource<T>(path && isNeeded ? `${path}/${name}` : undefined, { ...options, outlastsFailure });

  // A county's list must stay usable if the link fails just as a new version is announced.
  const useCountyProduct = <T>(name: string) =>
    useResource<T>(path && route.county && productPath(path, name, route.county), {
      subject: `${options.subject}?${route.county}`,
      outlastsFailure: true,
    });

  const impact = useProduct<Impact>("impact.json");
  const countyImpact = useCountyProduct<Impact>("impact.json");
  const communes = useCountyProduct<GeoJSON>("places.geojson");
  const info = useProduct<Info>("info.json");
  // For an event with no magnitude yet, the map has the one that it estimated.
  const origin = ((isEarlier || quake.magnitude === null) && info.data?.event) || quake;
  const sites = useProduct<Sites>("stations.geojson");
  const contours = useProduct<Contours>("contours.geojson");
  const rupture = useProduct<GeoJSON>("rupture.json", Boolean(info.data?.event.rupture));
  return {
    quake,
    origin,
    version,
    isEarlier,
    path,
    products: listed.data?.products ?? [],
    info: info.data,
    sites,
    contours: contours.data,
    rupture: rupture.data,
    impact,
    local: route.county ? countyImpact : impact,
    county: impact.data?.counties.find(({ code }) => code === route.county),
    verdict: route.county ? countyImpact.data?.verdict : (version?.verdict ?? impact.data?.verdict),
    communes: communes.data,
    places: useProduct(
      "places.json",
      arePlacesWanted || route.tab === "towns" || Boolean(route.at ?? route.view ?? route.county),
      true,
    ),
    readPlaces: () => setArePlacesWanted(true),
    failure:
      listed.error ??
      info.error ??
      sites.error ??
      contours.error ??
      rupture.error ??
      (countyImpact.data && communes.error),
  };
}

/** Identifies a site in a link: a station by its code, and a felt report by its coordinates. */
export function keyOf(site: Site): string {
  return site.properties.station ?? site.geometry.coordinates.join(",");
}

export function locationOf(site: Site) {
  const [lon = 0, lat = 0] = site.geometry.coordinates;
  return { lon, lat };
}
