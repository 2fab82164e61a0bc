import type { Site } from "../api/types";
import { shapeOf, shapes } from "../map/shapes";
import { type Layer, readingOf } from "../state/layers";
import { usePage } from "../state/page";
import { adjust, toSite } from "../state/route";
import { keyOf } from "../state/shown";
import { siteNameOf } from "../text/describe";
import { Glyph } from "../widgets/Glyph";
import { Plot, type Scale } from "../widgets/Plot";

const binCount = 12;

interface Predicted {
  km: number;
  value: number;
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * The prediction depends on direction as well as distance, so it is not one curve. A few sites get a dash each;
 * many get a line through their means and a band for their spread.
 */
function Prediction({ at, x, y }: { at: Predicted[]; x: Scale; y: Scale }) {
  if (at.length < 3 * binCount) {
    return <path class="predicted" d={at.map(({ km, value }) => `M${x(km) - 4} ${y(value)}h8`).join("")} />;
  }
  const binKm = (Math.max(...at.map(({ km }) => km)) + 1) / binCount;
  const bins = Array.from({ length: binCount }, (_, i) => at.filter(({ km }) => Math.floor(km / binKm) === i))
    .filter((bin) => bin.length > 0)
    .map((bin) => ({ across: x(mean(bin.map(({ km }) => km))), heights: bin.map(({ value }) => y(value)) }));
  const through = (pick: (heights: number[]) => number) => bins.map((bin) => `${bin.across},${pick(bin.heights)}`);
  const outline = [...through((all) => Math.min(...all)), ...through((all) => Math.max(...all)).reverse()];
  return (
    <>
      <polygon class="band" points={outline.join(" ")} />
      <polyline class="predicted" points={through(mean).join(" ")} />
    </>
  );
}

function pointsOf(sites: Site[], layer: Layer) {
  return sites
    .flatMap((site) => {
      const reading = readingOf(site.properties, layer);
      return reading ? [{ site, km: site.properties.epicentral_km, ...reading }] : [];
    })
    .sort((a, b) => a.site.properties.type.localeCompare(b.site.properties.type));
}

function Mark({ site, isUsed, x, y }: { site: Site; isUsed: boolean; x: number; y: number }) {
  const shape = shapeOf(site.properties, isUsed);
  return (
    <path
      class={shape}
      d={shapes[shape]}
      transform={`translate(${x} ${y}) scale(0.7)`}
      onClick={() => adjust(toSite(keyOf(site)))}
    >
      <title>{siteNameOf(site.properties, usePage().words)}</title>
    </path>
  );
}

export function ResidualPlot({ sites, layer }: { sites: Site[]; layer: Layer }) {
  const { stations, review } = usePage().words;
  const points = pointsOf(sites, layer).flatMap(({ residual, ...rest }) =>
    residual === undefined ? [] : [{ residual, ...rest }],
  );
  if (points.length === 0) return null;
  const distances = [0, ...points.map(({ km }) => km)];
  return (
    <Plot
      label={stations.residualPlot}
      height={180}
      x={{ label: stations.distance, values: distances }}
      y={{
        label: `${stations.residual}, ${layer.name === "intensity" ? review.degrees : "log₁₀"}`,
        values: points.flatMap(({ residual }) => [residual, -residual]),
      }}
    >
      {(x, y) => (
        <>
          <path class="predicted" d={`M${x(0)} ${y(0)}H${x(Math.max(...distances))}`} />
          {points.map(({ site, km, residual, isUsed }) => (
            <Mark site={site} isUsed={isUsed} x={x(km)} y={y(residual)} />
          ))}
        </>
      )}
    </Plot>
  );
}

export function DistancePlot({ sites, layer }: { sites: Site[]; layer: Layer }) {
  const { stations } = usePage().words;
  const points = pointsOf(sites, layer);
  const predictions = points.flatMap(({ km, predicted }) => (predicted ? [{ km, value: predicted }] : []));
  const values = [...points.map(({ observed }) => observed), ...predictions.map(({ value }) => value)];
  return (
    <figure>
      <Plot
        label={stations.plot}
        height={250}
        x={{ label: stations.distance, values: [0, ...points.map(({ km }) => km)] }}
        y={{ label: layer.unit, values, isLog: layer.name !== "intensity" }}
      >
        {(x, y) => (
          <>
            <Prediction at={predictions} x={x} y={y} />
            {points.map(({ site, km, observed, isUsed }) => (
              <Mark site={site} isUsed={isUsed} x={x(km)} y={y(observed)} />
            ))}
          </>
        )}
      </Plot>
      <figcaption class="key">
        {(["station", "report", "rejected", "predicted"] as const).map((shape) => (
          <span>
            <Glyph shape={shape} /> {stations[shape]}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
