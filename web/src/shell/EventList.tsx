import { useState } from "preact/hooks";

import type { Quake, QuakePage } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo, toEvent } from "../state/route";
import { titleOf } from "../text/describe";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";

const pageSize = 20;

function queryOf(form: HTMLFormElement): string {
  const dayParts: Partial<Record<string, string>> = { start: "T00:00:00Z", end: "T23:59:59.999Z" };
  const filled = [...new FormData(form)].flatMap(([name, value]) =>
    typeof value === "string" && value ? [[name, value + (dayParts[name] ?? "")]] : [],
  );
  return new URLSearchParams(filled).toString();
}

function Row({ quake, onChoice }: { quake: Quake; onChoice: () => void }) {
  const page = usePage();
  const { words, format } = page;
  return (
    <a href={linkTo(toEvent(quake.id))} onClick={onChoice}>
      {quake.latest_map ? <Degree of={quake.latest_map.summary.max_degree} /> : <span class="degree">–</span>}
      <span class="grow">
        <strong>{titleOf(quake, page)}</strong>
        <small>
          {format.moment(quake.time)} · {words.summary.depth(format.whole(quake.depth_km))}
        </small>
      </span>
      {quake.kind !== "actual" && <span class={`chip ${quake.kind}`}>{words.kinds[quake.kind]}</span>}
      {quake.superseded_by ? (
        <span class="chip">{words.list.superseded}</span>
      ) : (
        <span class={`chip ${quake.status}`}>{words.statuses[quake.status]}</span>
      )}
    </a>
  );
}

export function EventList({ onChoice }: { onChoice: () => void }) {
  const { live, words } = usePage();
  const { list } = words;
  const [{ query, offset }, setView] = useState({ query: "", offset: 0 });
  const page = useResource<QuakePage>(`events?limit=${pageSize}&offset=${offset}&${query}`, {
    subject: "events",
    revision: live.quakes,
  });
  const turn = (by: number) => () => setView({ query, offset: offset + by });

  return (
    <div class="stack">
      <form
        class="fields"
        onSubmit={(event) => event.preventDefault()}
        onInput={({ currentTarget: form }) => form.checkValidity() && setView({ query: queryOf(form), offset: 0 })}
      >
        <label>
          {list.minMagnitude} <input name="min_magnitude" type="number" min="0" max="10" step="0.1" />
        </label>
        <label>
          {list.kind}
          <select name="kind">
            <option value="">{list.anyKind}</option>
            {Object.entries(words.kinds).map(([kind, name]) => (
              <option value={kind}>{name}</option>
            ))}
          </select>
        </label>
        <label>
          {list.from} <input name="start" type="date" min="1000-01-01" max="2999-12-31" />
        </label>
        <label>
          {list.to} <input name="end" type="date" min="1000-01-01" max="2999-12-31" />
        </label>
      </form>
      <Loaded from={page}>
        {({ events, total }) => (
          <>
            <ul class="rows">
              {events.map((quake) => (
                <li key={quake.id}>
                  <Row quake={quake} onChoice={onChoice} />
                </li>
              ))}
            </ul>
            <p class="spread">
              <span class="grow quiet">
                {total ? list.range(offset + 1, offset + events.length, total) : list.none}
              </span>
              {offset > 0 && <button onClick={turn(-pageSize)}>{list.newer}</button>}
              {offset + pageSize < total && <button onClick={turn(pageSize)}>{list.older}</button>}
            </p>
          </>
        )}
      </Loaded>
    </div>
  );
}
