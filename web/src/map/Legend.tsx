import type { Legends, PointValues, Warning } from "../api/types";
import { isCoreLayer, type LayerName, layers } from "../state/layers";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import type { Shown } from "../state/shown";
import { Degree } from "../widgets/Degree";
import { Glyph } from "../widgets/Glyph";
import { Loaded } from "../widgets/Loaded";
import { shapeOf } from "./shapes";

const degreesListed = 7;

/** The degrees that matter for this map, from its highest down. */
function Degrees({ highest }: { highest: number }) {
  const { words } = usePage();
  const top = Math.max(highest, degreesListed);
  return (
    <ul class="scale">
      {Array.from({ length: Math.max(degreesListed, top - 2) }, (_, i) => top - i).map((degree) => (
        <li>
          <Degree of={degree} /> {words.degrees[degree - 1]}
        </li>
      ))}
    </ul>
  );
}

function Stops({ layer }: { layer: LayerName }) {
  const { format } = usePage();
  return (
    <Loaded from={useResource<Legends>("legends")}>
      {(legends) => (
        <ul class="scale">
          {[...(legends[layer]?.stops ?? [])].reverse().map(({ value, color }) => (
            <li>
              <span class="degree tint" style={{ background: color }} /> {layer === "sigma" && "±"}
              {format.measure(value)}
            </li>
          ))}
        </ul>
      )}
    </Loaded>
  );
}

/** A derived layer's own warnings, which the API gives with any of its points. */
function LayerWarnings({ shown: { path, version, quake }, layer }: { shown: Shown; layer: LayerName }) {
  const { words } = usePage();
  const where = `lon=${version?.summary.max_intensity_lon}&lat=${version?.summary.max_intensity_lat}`;
  const point = useResource<PointValues>(`${path}/point?${where}&layer=${layer}`, { subject: `${quake.id}/${layer}` });
  const isNew = ({ code }: Warning) => !version?.warnings.some((known) => known.code === code);
  return (
    <Loaded from={point}>
      {(values) =>
        values.layer?.warnings?.filter(isNew).map((warning) => <p class="notice">{words.warning(warning)}</p>)
      }
    </Loaded>
  );
}

export function Legend({ shown, layer }: { shown: Shown; layer: LayerName }) {
  const { words } = usePage();
  const present = new Set(shown.sites.data?.features.map((site) => shapeOf(site.properties)));
  return (
    <section class="legend" aria-label={words.map.legend}>
      <h2>
        {words.map.layers[layer]} <span class="quiet">{layers[layer].unit}</span>
      </h2>
      {layer === "intensity" ? <Degrees highest={shown.version?.summary.max_degree ?? 0} /> : <Stops layer={layer} />}
      {!isCoreLayer(layer) && <LayerWarnings shown={shown} layer={layer} />}
      <p class="key">
        <span>
          <Glyph shape="epicentre" /> {words.map.epicentre}
        </span>
        {shown.rupture && (
          <span>
            <Glyph shape="rupture" /> {words.map.overlays.rupture}
          </span>
        )}
        {(["station", "report", "rejected"] as const)
          .filter((shape) => present.has(shape))
          .map((shape) => (
            <span>
              <Glyph shape={shape} /> {words.stations[shape]}
            </span>
          ))}
      </p>
    </section>
  );
}
