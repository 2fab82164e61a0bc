import type L from "leaflet";

import type { Layer } from "../state/layers";
import { usePage } from "../state/page";
import { adjust, type Route } from "../state/route";

export const hiddenOverlays = (route: Route) => route.hide?.split(",") ?? [];

export function OverlaySwitch({ name, label }: { name: string; label: string }) {
  const hidden = hiddenOverlays(usePage().route);
  const isShown = !hidden.includes(name);
  const toggle = () =>
    adjust({ hide: (isShown ? [...hidden, name] : hidden.filter((other) => other !== name)).join(",") });
  return (
    <label class="check">
      <input type="checkbox" checked={isShown} onChange={toggle} /> {label}
    </label>
  );
}

interface Props {
  map: L.Map;
  layer: Layer;
  available: Layer[];
}

export function Controls({ map, layer, available }: Props) {
  const { words } = usePage();
  const button = (label: string, sign: string, onClick: () => void) => (
    <button aria-label={label} title={label} onClick={onClick}>
      {sign}
    </button>
  );

  return (
    <>
      {available.length > 0 && (
        <select
          aria-label={words.map.layer}
          value={layer.name}
          onChange={(event) => adjust({ layer: event.currentTarget.value })}
        >
          {available.map(({ name, label }) => (
            <option value={name}>{label}</option>
          ))}
        </select>
      )}
      <details class="overlays">
        <summary>{words.map.show}</summary>
        <div class="popover">
          {Object.entries(words.map.overlays).map(([name, label]) => (
            <OverlaySwitch name={name} label={label} />
          ))}
        </div>
      </details>
      <div class="zoom">
        {button(words.map.zoomIn, "+", () => map.zoomIn())}
        {button(words.map.zoomOut, "−", () => map.zoomOut())}
        {button(words.map.whole, "⌂", () => adjust({ view: undefined }))}
      </div>
    </>
  );
}
