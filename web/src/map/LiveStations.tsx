import L from "leaflet";
import { useState } from "preact/hooks";

import type { LiveStation } from "../api/types";
import { NetworkList } from "../panels/NetworkList";
import { useNetwork } from "../state/network";
import { useNow, usePage } from "../state/page";
import { Dialog } from "../widgets/Dialog";
import { hiddenOverlays } from "./Controls";
import { useLayer } from "./hooks";

const staleAfterMs = 5_000;
/** About where people begin to feel it. */
const shakingCmS2 = 1;

/** SVG, so that map.css gives the circles and their key the same colours. */
function motionLayer(stations: LiveStation[]): L.Layer {
  const renderer = L.svg({ pane: "live" });
  return L.layerGroup([
    renderer,
    ...stations.map(({ lon, lat, state, pga_cm_s2 }) => {
      const pga = pga_cm_s2 ?? 0;
      // A faulty sensor's spike must not look like an earthquake.
      const isShaking = state !== "faulty" && pga >= shakingCmS2;
      const radius = isShaking ? 7 + 5 * Math.min(3, Math.log10(pga / shakingCmS2)) : 3.5;
      const className = `live-station ${isShaking ? "shaking" : state}`;
      return L.circleMarker([lat, lon], { renderer, interactive: false, radius, className });
    }),
  ]);
}

function Board({ map, time, stations }: { map: L.Map; time: string; stations: LiveStation[] }) {
  const { route, words, format } = usePage();
  const [isOpen, setIsOpen] = useState(false);
  const isStale = useNow(1000) - Date.parse(time) > staleAfterMs;
  // Old values would pass for quiet ground, so they leave the map.
  useLayer(map, !isStale && !hiddenOverlays(route).includes("live") && stations, motionLayer);

  const working = stations.filter(({ state }) => state === "ok").length;
  const summary = isStale ? words.network.stale(format.moment(time)) : words.network.working(working, stations.length);
  const tone = isStale || !working ? "bad" : working === stations.length ? "good" : "";
  return (
    <>
      <button class={`notice network ${tone}`} onClick={() => setIsOpen(true)}>
        {summary}
      </button>
      {isOpen && (
        <Dialog title={words.network.title} onClose={() => setIsOpen(false)}>
          <div class="stack">
            <p class={`notice ${tone}`}>{summary}</p>
            {!isStale && <NetworkList stations={stations} />}
          </div>
        </Dialog>
      )}
    </>
  );
}

/** The ground's motion now, whichever event is on show. It holds its own data, so that nothing else renders each second. */
export function LiveStations({ map }: { map: L.Map }) {
  const network = useNetwork();
  return network?.time && network.stations.length ? (
    <Board map={map} time={network.time} stations={network.stations} />
  ) : null;
}
