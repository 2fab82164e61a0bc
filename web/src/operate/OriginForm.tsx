import { useState } from "preact/hooks";

import type { Origin, Quake } from "../api/types";
import { usePage } from "../state/page";
import { Action, type Fields } from "./Action";

/** With a point or, as Romanians write it, a comma. */
const decimalPattern = String.raw`\s*-?\d+([.,]\d+)?\s*`;
const numberOf = (text = "") => (text.trim() ? Number(text.replace(",", ".")) : null);

const secondOf = (time: string | number) => new Date(time).toISOString().slice(0, 19);

function newId(nowMs: number): string {
  return `manual-${secondOf(nowMs).replace(/\D/g, "")}-${Math.random().toString(36).slice(2, 6)}`;
}

/** Enters a new event, or revises `origin`. */
export function OriginForm({ origin, onDone }: { origin?: Origin; onDone: (quake: Quake) => void }) {
  const { client, live, words } = usePage();
  const { operate } = words;
  // Fixed while the form is open, so that a second try after a lost answer makes no second event.
  const [start] = useState((): Partial<Origin> & Pick<Origin, "id" | "time"> => {
    const nowMs = Date.now() + live.clockOffsetMs;
    return origin ?? { id: newId(nowMs), time: new Date(nowMs).toISOString(), magnitude_type: "Mw" };
  });
  const [kind, setKind] = useState<string>(origin?.kind ?? "scenario");

  async function post(fields: Fields) {
    const time = `${fields.time}Z`;
    const event = {
      id: start.id,
      kind,
      time: secondOf(time) === secondOf(start.time) ? start.time : `${secondOf(time)}Z`,
      lat: numberOf(fields.lat),
      lon: numberOf(fields.lon),
      depth_km: numberOf(fields.depth_km),
      magnitude: numberOf(fields.magnitude),
      magnitude_type: fields.magnitude_type || undefined,
      place: fields.place || undefined,
      rupture: origin?.rupture ?? undefined,
    };
    onDone(await client.send<Quake>("POST", "events", event));
  }

  const decimal = (name: "lat" | "lon" | "depth_km" | "magnitude", label: string) => (
    <label>
      {label}
      <input
        name={name}
        inputMode="decimal"
        pattern={decimalPattern}
        required={name !== "magnitude"}
        defaultValue={String(start[name] ?? "")}
      />
    </label>
  );
  return (
    <Action label={origin ? operate.save : operate.publish} isGrave={!origin && kind === "actual"} run={post}>
      <div class="fields">
        {!origin && (
          <label>
            {words.list.kind}
            <select value={kind} onChange={(event) => setKind(event.currentTarget.value)}>
              {Object.entries(words.kinds).map(([value, name]) => (
                <option value={value}>{name}</option>
              ))}
            </select>
          </label>
        )}
        <label class="wide">
          {operate.time}
          <input
            name="time"
            type="datetime-local"
            step="1"
            max="2999-12-31T00:00"
            required
            defaultValue={secondOf(start.time)}
          />
        </label>
        <label>
          {operate.place} <input name="place" defaultValue={start.place ?? ""} />
        </label>
        {decimal("lat", operate.lat)}
        {decimal("lon", operate.lon)}
        {decimal("depth_km", operate.depth)}
        {decimal("magnitude", operate.magnitude)}
        <label>
          {operate.magnitudeType} <input name="magnitude_type" defaultValue={start.magnitude_type ?? ""} />
        </label>
      </div>
      {!origin && kind === "actual" && <p class="notice">{operate.realNote}</p>}
    </Action>
  );
}
