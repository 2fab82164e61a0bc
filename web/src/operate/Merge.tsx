import { eventPath } from "../api/client";
import type { Quake } from "../api/types";
import { usePage } from "../state/page";
import { titleOf } from "../text/describe";
import { Action } from "./Action";

/** Wide enough for an origin that was dated in the wrong time zone. */
const mergeReachMs = 4 * 3_600_000;

/** The ids of the events that this one might be, each with the event if the page holds it. The twin comes first. */
export function mergeCandidates(quake: Quake, quakes: Quake[], twinId?: string | null): [string, Quake?][] {
  const gapMs = (other: Quake) => Math.abs(Date.parse(other.time) - Date.parse(quake.time));
  const others = quakes
    .filter((other) => other.id !== quake.id && other.kind === quake.kind && other.status !== "cancelled")
    .filter((other) => gapMs(other) <= mergeReachMs)
    .sort((a, b) => gapMs(a) - gapMs(b));
  const ids = new Set([...(twinId ? [twinId] : []), ...others.map((other) => other.id)]);
  return [...ids].map((id) => [id, others.find((other) => other.id === id)]);
}

export function Merge({ quake, candidates }: { quake: Quake; candidates: [string, Quake?][] }) {
  const page = usePage();
  const { client, words, format } = page;
  return (
    <Action
      label={words.operate.confirmMerge}
      run={(fields) => client.send("POST", `${eventPath(quake.id)}/merge`, fields)}
    >
      <label>
        {words.operate.mergeInto}
        <select name="into">
          {candidates.map(([id, other]) => (
            <option key={id} value={id}>
              {other ? `${id}: ${titleOf(other, page)}, ${format.moment(other.time)}` : id}
            </option>
          ))}
        </select>
      </label>
      <small>{words.operate.mergeNote}</small>
    </Action>
  );
}
