import { eventPath } from "../api/client";
import type { Version } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo } from "../state/route";
import type { Shown } from "../state/shown";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Comparison } from "./Comparison";

export function Versions({ shown }: { shown: Shown }) {
  const { words, format, serverText } = usePage();
  const { id, latest_map } = shown.quake;
  const list = useResource<{ maps: Version[] }>(`${eventPath(id)}/maps`, { revision: latest_map?.version });
  const linkOf = (number: number) =>
    linkTo(number === latest_map?.version ? { version: undefined } : { event: id, version: String(number) });
  return (
    <Loaded from={list}>
      {({ maps }) => (
        <>
          {shown.version && <Comparison id={id} maps={maps} shown={shown.version} />}
          <ul class="rows">
            {[...maps].reverse().map(({ version, created, status, summary, change_details }) => (
              <li key={version}>
                <a href={linkOf(version)} aria-current={version === shown.version?.version ? "page" : undefined}>
                  <Degree of={summary.max_degree} />
                  <span class="grow">
                    <strong>{words.summary.version(version)}</strong>{" "}
                    <span class="quiet">{format.moment(created)}</span>
                    <small>{change_details.map(serverText.change).join("; ")}</small>
                  </span>
                  <span class={`chip ${status}`}>{words.statuses[status]}</span>
                </a>
              </li>
            ))}
          </ul>
        </>
      )}
    </Loaded>
  );
}
