import type { PointValues, Warning } from "../api/types";
import { useStandings } from "../checks/standing";
import type { Layer } from "../state/layers";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import type { Shown } from "../state/shown";
import { Degree } from "../widgets/Degree";
import { Glyph } from "../widgets/Glyph";
import { Failure, Loaded } from "../widgets/Loaded";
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

function Stops({ layer }: { layer: Layer }) {
  const { format } = usePage();
  return (
    <ul class="scale">
      {[...layer.stops].reverse().map(({ value, color }) => (
        <li>
          <span class="degree tint" style={{ background: color }} /> {layer.name === "sigma" && "±"}
          {format.measure(value)}
        </li>
      ))}
    </ul>
  );
}

/** A derived layer's own warnings, which the API gives with any of its points. */
function LayerWarnings({ shown: { path, version, quake }, layer }: { shown: Shown; layer: Layer }) {
  const { serverText } = usePage();
  const where = `lon=${version?.summary.max_intensity_lon}&lat=${version?.summary.max_intensity_lat}`;
  const point = useResource<PointValues>(`${path}/point?${where}&layer=${layer.name}`, {
    subject: `${quake.id}/${layer.name}`,
  });
  const isNew = ({ code }: Warning) => !version?.warnings.some((known) => known.code === code);
  return (
    <Loaded from={point}>
      {(values) =>
        values.layer?.warnings?.filter(isNew).map((warning) => <p class="notice">{serverText.warning(warning)}</p>)
      }
    </Loaded>
  );
}

export function Legend({ shown, layer }: { shown: Shown; layer: Layer }) {
  const { words, layersError } = usePage();
  const { marked } = useStandings();
  const present = new Set(shown.sites.data?.features.map((site) => shapeOf(site.properties)));
  return (
    <section class="legend" aria-label={words.map.legend}>
      <h2>
        {layer.label} <span class="quiet">{layer.unit}</span>
      </h2>
      {layer.name === "intensity" ? (
        <Degrees highest={shown.version?.summary.max_degree ?? 0} />
      ) : (
        <Stops layer={layer} />
      )}
      {!layer.core && <LayerWarnings shown={shown} layer={layer} />}
      {layersError && <Failure error={layersError} />}
      <p class="key">
        <span>
          <Glyph shape="epicentre" /> {words.map.epicentre}
        </span>
        {shown.rupture && (
          <span>
            <Glyph shape="rupture" /> {words.map.overlays.rupture}
          </span>
        )}
        {marked.length > 0 && (
          <span>
            <Glyph shape="check" /> {words.checks.one}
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
