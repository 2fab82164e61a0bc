import { eventPath } from "../api/client";
import type { Version } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo } from "../state/route";
import type { Shown } from "../state/shown";
import { changeOf } from "../text/describe";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Comparison } from "./Comparison";
import { ChangeSentence } from "./CountyChange";

/** A version in brief. With a county chosen, the degree, the level and the first change are that county's. */
function Row({ map, before }: { map: Version; before?: Version }) {
  const page = usePage();
  const { route, words, format } = page;
  const { county } = route;
  const degree = county ? map.county_intensities?.[county] : map.summary.max_degree;
  const level = county && map.county_levels?.[county];
  return (
    <>
      {degree === undefined ? <span class="degree">–</span> : <Degree of={degree} />}
      <span class="grow">
        <strong>
          {words.summary.version(map.version)}
          {level && `: ${words.levels[level]}`}
        </strong>{" "}
        <span class="quiet unbroken">{format.moment(map.created)}</span>
        {county && before && (
          <small>
            <ChangeSentence before={before} after={map} county={county} />
          </small>
        )}
        <small>{map.change_details.map((change) => changeOf(change, page)).join("; ")}</small>
      </span>
      <span class={`chip ${map.status}`}>{words.statuses[map.status]}</span>
    </>
  );
}

export function Versions({ shown }: { shown: Shown }) {
  const { id, latest_map } = shown.quake;
  const list = useResource<{ maps: Version[] }>(`${eventPath(id)}/maps`, { revision: latest_map?.version });
  const linkOf = (number: number) =>
    linkTo(number === latest_map?.version ? { version: undefined } : { event: id, version: String(number) });
  return (
    <Loaded from={list}>
      {({ maps }) => (
        <>
          {shown.version && <Comparison id={id} maps={maps} shown={shown.version} countyName={shown.county?.name} />}
          <ul class="rows">
            {maps
              .map((map, index) => (
                <li key={map.version}>
                  <a
                    href={linkOf(map.version)}
                    aria-current={map.version === shown.version?.version ? "page" : undefined}
                  >
                    <Row map={map} before={maps[index - 1]} />
                  </a>
                </li>
              ))
              .reverse()}
          </ul>
        </>
      )}
    </Loaded>
  );
}
