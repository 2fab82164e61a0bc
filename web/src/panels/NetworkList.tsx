import type { LiveStation } from "../api/types";
import { OverlaySwitch } from "../map/Controls";
import { usePage } from "../state/page";
import { Table } from "../widgets/Table";

const worstFirst = ["silent", "faulty", "late", "ok"] as const;

/** RO.BUC..HNE is HNE, and RO.BUC.10.HNE is 10.HNE. */
const shortCodeOf = (channel: string) => channel.split(".").slice(-2).filter(Boolean).join(".");

/** Those that need attention come first. */
export function NetworkList({ stations }: { stations: LiveStation[] }) {
  const { words, format } = usePage();
  const { network } = words;
  const rows = worstFirst.flatMap((state) => stations.filter((one) => one.state === state));
  return (
    <>
      <OverlaySwitch name="live" label={network.onMap} />
      <p class="key">
        {(["shaking", ...worstFirst] as const).map((state) => (
          <span>
            <svg class="glyph" viewBox="-11 -11 22 22" aria-hidden="true">
              <circle class={`live-station ${state}`} r={state === "shaking" ? 9 : 5} />
            </svg>{" "}
            {network.states[state]}
          </span>
        ))}
      </p>
      <Table
        label={network.title}
        columns={network.columns}
        sortKeys={[undefined, (row) => row.age_s ?? undefined, (row) => row.pga_cm_s2 ?? undefined]}
        rows={rows}
        firstRows={Math.max(30, stations.filter(({ state }) => state !== "ok").length)}
        cells={({ station, name, state, faults, age_s, pga_cm_s2 }) => [
          <>
            {station} <span class="quiet">{name}</span>
            {state !== "ok" && (
              <small class="rejection">
                <strong>{network.states[state]}</strong>
              </small>
            )}
            {[...new Set(faults.map(({ code }) => code))].map((code) => (
              <small>
                {faults
                  .filter((fault) => fault.code === code)
                  .map(({ channel }) => shortCodeOf(channel))
                  .join(", ")}
                : {network.faults[code]}
              </small>
            ))}
          </>,
          age_s === null ? "–" : format.whole(Math.max(0, age_s)),
          pga_cm_s2 === null ? "–" : format.rough(pga_cm_s2),
        ]}
      />
    </>
  );
}
