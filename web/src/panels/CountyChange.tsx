import { useRef } from "preact/hooks";

import { versionPath } from "../api/client";
import type { Version } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import type { Shown } from "../state/shown";
import { countyChange } from "../text/countyChange";
import { changeOf } from "../text/describe";

interface Props {
  before: Version;
  after: Version;
  county: string;
  /** Other changes, to follow the county's own. */
  others?: string[];
}

/** One sentence on what a version changed for a county. */
export function ChangeSentence({ before, after, county, others = [] }: Props) {
  const { words } = usePage();
  const { trend, step } = countyChange(before, after, county, words);
  return (
    <>
      <strong>{words.change.trends[trend](before.version)}</strong>
      {step && `: ${step}`}
      {others.map((other) => `; ${other}`).join("")}.
    </>
  );
}

/** Its room is kept from the first version on, so that the list below does not move when a new map comes. */
export function CountyChange({ shown, version, county }: { shown: Shown; version: Version; county: string }) {
  const page = usePage();
  const { words } = page;
  const isFirst = version.version === 1;
  const before = useResource<Version>(isFirst ? undefined : versionPath(shown.quake.id, version.version - 1));
  // Checks bring a version every few seconds, so the last sentence stays until the next is ready.
  const last = useRef<{ eventId: string; before: Version; after: Version }>();
  if (before.data) last.current = { eventId: shown.quake.id, before: before.data, after: version };
  const pair = !isFirst && !before.error && last.current?.eventId === shown.quake.id ? last.current : undefined;
  const magnitude = pair?.after.change_details
    .filter(({ code }) => code === "magnitude_changed")
    .map((change) => changeOf(change, page));
  return (
    <p class="county-change">
      {isFirst && words.change.first}
      {before.error && `${words.change.trends.unknown(version.version - 1)}.`}
      {pair && <ChangeSentence before={pair.before} after={pair.after} county={county} others={magnitude} />}
    </p>
  );
}
