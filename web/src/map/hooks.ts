// Leaflet's objects, tied to the life of a component.

import L from "leaflet";
import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { usePage } from "../state/page";
import { adjust, parseView } from "../state/route";
import type { Shown } from "../state/shown";
import { type Box, wholeCountry } from "./frame";
import { createPanes } from "./lines";
import { boundsOf, ShakingTiles } from "./tiles";

/** Reads "west,south,east,north". A box is passed as such a text, so that an equal one does not count as a change. */
function parseBox(box: string): L.LatLngBounds {
  const [west = 0, south = 0, east = 0, north = 0] = box.split(",").map(Number);
  return L.latLngBounds([south, west], [north, east]);
}

export function useMap(container: RefObject<HTMLElement>): L.Map | undefined {
  const [map, setMap] = useState<L.Map>();
  useEffect(() => {
    if (!container.current) return;
    const created = L.map(container.current, {
      preferCanvas: true,
      zoomControl: false,
      attributionControl: false,
      zoomAnimation: false,
      fadeAnimation: false,
      trackResize: false,
      zoomSnap: 0.05,
      minZoom: 4,
      maxZoom: 12,
    }).fitBounds(parseBox(wholeCountry.join()));
    createPanes(created);
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(created);
    setMap(created);
    // The removal is delayed because the layers' own clean-up runs after this one, and still needs the map.
    return () => void setTimeout(() => created.remove(), 100);
  }, [container]);
  return map;
}

/** Keeps the map and the address in step. With no view in the address, the map is fitted to `home`. */
export function useView(map: L.Map | undefined, view: string | undefined, home: Box): void {
  const homeBox = home.join();
  const written = useRef<string>();
  useEffect(() => {
    if (!map) return;
    let isOurs = false;
    const place = (isResized: boolean) => {
      const wanted = parseView(view);
      isOurs = true;
      if (isResized) map.invalidateSize({ animate: false });
      if (!wanted) map.fitBounds(parseBox(homeBox), { animate: false });
      else if (view !== written.current) map.setView([wanted.lat, wanted.lon], wanted.zoom, { animate: false });
      written.current = view;
      isOurs = false;
    };
    const record = () => {
      if (isOurs) return;
      const { lng, lat } = map.getCenter();
      written.current = [lng.toFixed(3), lat.toFixed(3), map.getZoom().toFixed(2)].join(",");
      adjust({ view: written.current });
    };
    place(false);
    const frame = map.getContainer();
    const observer = new ResizeObserver(() => {
      if (frame.clientWidth && !map.getSize().equals([frame.clientWidth, frame.clientHeight])) place(true);
    });
    observer.observe(frame);
    map.on("moveend", record);
    return () => {
      observer.disconnect();
      map.off("moveend", record);
    };
  }, [map, view, homeBox]);
}

/** Shows `make(data)` while there is data. `make` must not change between renders. */
export function useLayer<T>(map: L.Map | undefined, data: T | undefined | false, make: (data: T) => L.Layer): void {
  useEffect(() => {
    if (!map || !data) return;
    const layer = make(data).addTo(map);
    return () => layer.remove();
  }, [map, data, make]);
}

/** Shows a layer's tiles, and returns whether any is missing. */
export function useTiles(map: L.Map | undefined, shown: Shown | undefined, layer: string): boolean {
  const { client } = usePage();
  const [hasGaps, setHasGaps] = useState(false);
  const drawn = useRef<{ subject: string; tiles: L.Layer }[]>([]);
  const { path, info, quake } = shown ?? {};
  const box = info && boundsOf(info.parameters.grid).toBBoxString();
  const subject = `${quake?.id}/${layer}`;

  useEffect(() => {
    const keepOnly = (isKept: (entry: (typeof drawn.current)[number]) => boolean) => {
      drawn.current.filter((entry) => !isKept(entry)).forEach(({ tiles }) => tiles.remove());
      drawn.current = drawn.current.filter(isKept);
    };
    // An earlier version stays until the next is drawn, so that the map does not blink. Another event goes at once.
    keepOnly((entry) => entry.subject === subject && Boolean(path));
    if (!map || !path || !box) return;
    const tiles = new ShakingTiles(client, `${path}/tiles/${layer}`, parseBox(box), setHasGaps);
    const earlier = drawn.current;
    drawn.current = [...earlier, { subject, tiles }];
    tiles.once("load", () => keepOnly((entry) => !earlier.includes(entry))).addTo(map);
  }, [map, client, path, box, layer, subject]);

  return hasGaps;
}
