// The view lives in the address, after the #, so that every view has a link.

import { useEffect, useState } from "preact/hooks";

import type { Location } from "../api/types";

const keys = [
  "event",
  "version",
  "county",
  "rank",
  "layer",
  "hide",
  "tab",
  "site",
  "at",
  "town",
  "view",
  "lang",
  "wall",
] as const;

export type Route = Partial<Record<(typeof keys)[number], string>>;

export function currentRoute(): Route {
  const given = new URLSearchParams(location.hash.slice(1));
  const route: Route = Object.fromEntries(keys.map((key) => [key, given.get(key) || undefined]));
  return { ...route, county: route.county?.toUpperCase() };
}

/** The link to the present view with these changes; `undefined` removes a key. */
export function linkTo(changes: Route): string {
  const route = { ...currentRoute(), ...changes };
  const pairs = keys.flatMap((key) => (route[key] ? [[key, route[key]]] : []));
  return `#${new URLSearchParams(pairs).toString().replaceAll("%2C", ",")}`;
}

/** Changes the view without a step in the browser's history. */
export function adjust(changes: Route): void {
  history.replaceState(null, "", linkTo(changes));
  dispatchEvent(new Event("hashchange"));
}

/** The token of a sign-in link, which is taken out of the address so that it is not bookmarked or passed on. */
export function takeLinkedToken(): string | undefined {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) adjust({});
  return token || undefined;
}

export const noSelection: Route = { site: undefined, at: undefined, town: undefined };

/** With no id, the page follows the latest event. The county stays, since it is the reader's own. */
export function toEvent(id?: string): Route {
  return { ...noSelection, event: id, version: undefined, view: undefined, tab: undefined };
}

/** With no code, the whole country. */
export function toCounty(code?: string): Route {
  return { ...noSelection, county: code, view: undefined };
}

export function toSite(site: string): Route {
  return { ...noSelection, site };
}

export function toPlace({ lon, lat }: Location, town?: string): Route {
  return { ...noSelection, at: `${lon.toFixed(4)},${lat.toFixed(4)}`, town };
}

/** Reads "lon,lat" or "lon,lat,zoom". */
export function parseView(text: string | undefined): (Location & { zoom?: number }) | undefined {
  const [lon = NaN, lat = NaN, zoom = NaN] = (text ?? "").split(",").map(parseFloat);
  return Math.abs(lon) <= 180 && Math.abs(lat) <= 85 ? { lon, lat, zoom: zoom > 0 ? zoom : undefined } : undefined;
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener("hashchange", update);
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}
