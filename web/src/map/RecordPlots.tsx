import type { RecordComponent, StationRecord } from "../api/types";
import { usePage } from "../state/page";
import { type Axis, Plot, type Scale } from "../widgets/Plot";

function line(xs: number[], ys: number[], x: Scale, y: Scale): string {
  return xs.flatMap((at, i) => (typeof ys[i] === "number" ? [`${x(at)},${y(ys[i])}`] : [])).join(" ");
}

function Trace({ component, peak }: { component: RecordComponent; peak: number }) {
  const { stations } = usePage().words;
  const { step_s, min_cm_s2, max_cm_s2 } = component.trace;
  const times = max_cm_s2.map((_, i) => i * step_s);
  const label = `${component.name}: ${stations.trace}`;
  return (
    <Plot
      label={label}
      height={130}
      x={{ label: stations.seconds, values: times }}
      y={{ label, values: [-peak, peak] }}
    >
      {(x, y) => (
        <polygon
          class="trace"
          points={`${line(times, max_cm_s2, x, y)} ${line([...times].reverse(), [...min_cm_s2].reverse(), x, y)}`}
        />
      )}
    </Plot>
  );
}

/** A frequency with no energy has no intensity, and must not be drawn as zero. */
function knownPoints(xs: number[], ys: (number | null)[]) {
  return { xs: xs.filter((_, i) => ys[i] !== null), ys: ys.filter((y) => y !== null) };
}

function Spectra(props: { x: string; y: Axis; curves: { xs: number[]; ys: number[] }[] }) {
  const { curves } = props;
  return (
    <Plot
      label={props.y.label}
      height={180}
      x={{ label: props.x, values: curves.flatMap(({ xs }) => xs), isLog: true }}
      y={{ ...props.y, values: [...props.y.values, ...curves.flatMap(({ ys }) => ys)] }}
    >
      {(x, y) => curves.map(({ xs, ys }, i) => <polyline class={`curve n${i % 3}`} points={line(xs, ys, x, y)} />)}
    </Plot>
  );
}

/** A station's accelerogram: its spectral intensity, its traces on one scale, and its spectra. */
export function RecordPlots({ record }: { record: StationRecord }) {
  const { words, format, serverText } = usePage();
  const { stations } = words;
  const { components } = record;
  const peak = Math.max(...components.map(({ pga_cm_s2 }) => pga_cm_s2));
  const cautions = [
    ...record.warnings.map(serverText.warning),
    ...record.refused_components.map((refusal) => `${refusal.name}: ${serverText.warning(refusal)}`),
    ...components.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${serverText.warning(warning)}`)),
  ];
  return (
    <>
      {record.j_s !== null && (
        <p>
          {stations.spectralIntensity}: <strong>{format.tenths(record.j_s)}</strong>
        </p>
      )}
      {cautions.length > 0 && (
        <ul class="notice warnings">
          {cautions.map((text) => (
            <li>{text}</li>
          ))}
        </ul>
      )}
      {components.map((component) => (
        <Trace component={component} peak={peak} />
      ))}
      <p class="key">
        {components.map(({ name }, i) => (
          <span>
            <svg class="glyph long" viewBox="0 0 30 10" aria-hidden="true">
              <path class={`curve n${i % 3}`} d="M0 5H30" />
            </svg>{" "}
            {name}
          </span>
        ))}
      </p>
      {components.length > 0 && (
        <>
          <Spectra
            x={stations.period}
            y={{ label: stations.responseSpectrum, values: [0] }}
            curves={components.map(({ response_spectrum: { period_s, psa_cm_s2 } }) => ({
              xs: period_s,
              ys: psa_cm_s2,
            }))}
          />
          <Spectra
            x={stations.frequency}
            y={{ label: stations.intensitySpectrum, values: [] }}
            curves={components.map(({ intensity_spectrum: { frequency_hz, j_s } }) => knownPoints(frequency_hz, j_s))}
          />
        </>
      )}
    </>
  );
}
