import { useState } from "preact/hooks";

import { versionPath } from "../api/client";
import type { Impact, Version } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { productPath } from "../state/shown";
import { nameOf, withCountry } from "../text/describe";
import { numeralOf } from "../text/intensity";
import { Failure } from "../widgets/Loaded";
import { Table } from "../widgets/Table";

const firstCount = 3;

/**
 * A version's results as texts, by their names, for the chosen county or else the whole map.
 * A pruned version has lost those that come from impact.json.
 */
function useResults(id: string, version: Version) {
  const { route, words, format, serverText } = usePage();
  const { county } = route;
  const { data, error } = useResource<Impact>(
    version.pruned ? undefined : productPath(versionPath(id, version.version), "impact.json", county),
  );
  const { summary, mapped_source: source } = version;
  const verdict = county ? data?.verdict : (version.verdict ?? data?.verdict);
  const level = county && version.county_levels?.[county];
  const highest = county
    ? (version.county_intensities?.[county] ?? data?.counties.find(({ code }) => code === county)?.max_intensity)
    : summary.max_intensity;
  const first = county ? data?.first_places : data && [...data.counties].sort((a, b) => a.priority - b.priority);
  const results = {
    [words.review.verdict]: verdict ? serverText.sentence(verdict) : level && words.levels[level],
    [words.summary.highest]:
      highest === undefined
        ? undefined
        : `${numeralOf(county ? highest : summary.max_degree)} (${format.tenths(highest)})`,
    [words.summary.people]: data && format.people(data.population_vi_or_more),
    [county ? words.review.firstPlaces : words.review.firstCounties]: first
      ?.slice(0, firstCount)
      .map((one) => withCountry(nameOf(one, words), one.country))
      .join(", "),
    [words.review.source]: source && format.source(source),
    [words.review.basis]: words.summary.basis(summary.stations_used, summary.reports_used),
  };
  return { results, error };
}

function Differences({ id, versions }: { id: string; versions: [Version, Version] }) {
  const { words } = usePage();
  const [before, after] = [useResults(id, versions[0]), useResults(id, versions[1])];
  const error = before.error ?? after.error;
  const names = Object.keys(after.results);
  return (
    <>
      <Table
        label={words.review.comparison}
        columns={["", ...versions.map(({ version }) => words.summary.version(version))]}
        rows={names}
        firstRows={names.length}
        cells={(name) => {
          const [old, now] = [before.results[name], after.results[name]];
          return [name, old ?? "–", old && now && old !== now ? <mark>{now}</mark> : (now ?? "–")];
        }}
      />
      {error && <Failure error={error} />}
    </>
  );
}

interface Props {
  id: string;
  maps: Version[];
  shown: Version;
  countyName?: string;
}

/** The version shown beside another, at first the one before it. `maps` has the oldest first. */
export function Comparison({ id, maps, shown, countyName }: Props) {
  const { words } = usePage();
  const [wanted, setWanted] = useState<number>();
  const others = maps.filter(({ version }) => version !== shown.version);
  const other =
    others.find(({ version }) => version === wanted) ??
    others.filter(({ version }) => version < shown.version).at(-1) ??
    others[0];
  if (!other) return null;
  return (
    <section class="comparison">
      <div class="spread">
        <h2 class="grow">{countyName ? words.review.comparisonFor(countyName) : words.review.comparison}</h2>
        <select
          aria-label={words.review.compareWith}
          value={other.version}
          onChange={(event) => setWanted(Number(event.currentTarget.value))}
        >
          {others.map(({ version }) => (
            <option value={version}>{words.summary.version(version)}</option>
          ))}
        </select>
      </div>
      <Differences id={id} versions={other.version < shown.version ? [other, shown] : [shown, other]} />
    </section>
  );
}
