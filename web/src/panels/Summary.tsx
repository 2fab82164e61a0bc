import type { Version } from "../api/types";
import { useNow, usePage } from "../state/page";
import type { Shown } from "../state/shown";
import { placeOf } from "../text/describe";
import { Degree } from "../widgets/Degree";
import { Failure } from "../widgets/Loaded";

function Age({ of }: { of: string }) {
  const { format } = usePage();
  return <time dateTime={of}>{format.age(of, useNow(1000))}</time>;
}

function Figures({ shown, version }: { shown: Shown; version: Version }) {
  const { words, format } = usePage();
  const { summary, status } = version;
  const inRomania = shown.impact.data?.countries.find(({ country }) => country === "RO")?.population_vi_or_more;
  const people = shown.impact.data?.population_vi_or_more;
  return (
    <>
      <dl class="figures">
        <div>
          <dt>{words.summary.highest}</dt>
          <dd>
            <Degree of={summary.max_degree} />
          </dd>
          <dd class="under">{words.degrees[summary.max_degree - 1]}</dd>
        </div>
        <div>
          <dt>{words.summary.people}</dt>
          <dd>{people === undefined ? "…" : format.people(people)}</dd>
          <dd class="under quiet">
            {inRomania && inRomania !== people
              ? words.summary.inRomania(format.people(inRomania))
              : words.summary.peopleNote}
          </dd>
        </div>
      </dl>
      <p class="provenance">
        <span class={`chip ${status}`}>{words.statuses[status]}</span>
        <span>
          <strong>{words.summary.version(version.version)}</strong>, <Age of={version.created} />
          <small>{words.summary.basis(summary.stations_used, summary.reports_used)}</small>
        </span>
      </p>
    </>
  );
}

function Cautions({ shown: { quake, version, isEarlier, failure } }: { shown: Shown }) {
  const { words, serverText } = usePage();
  const state = quake.map_state;
  // A banner already says if the event is now cancelled, an exercise or a scenario.
  const warnings = version?.warnings.filter(({ code }) => code !== quake.kind && code !== quake.status) ?? [];
  return (
    <>
      {state !== "published" && !isEarlier && (
        <p class={`notice ${state === "failed" ? "bad" : ""}`} role="status">
          <strong>{words.summary.states[state]}</strong> {version && words.summary.outdated}
          {state !== "pending" && <small>{quake.map_problem}</small>}
        </p>
      )}
      {version?.pruned && <p class="notice">{words.summary.pruned}</p>}
      {failure && <Failure error={failure} />}
      {warnings.length > 0 && (
        <ul class={`warnings ${warnings.every(serverText.isRoutine) ? "quiet" : "notice"}`}>
          {warnings.map((warning) => (
            <li title={warning.message}>{serverText.warning(warning)}</li>
          ))}
        </ul>
      )}
    </>
  );
}

/** The answer: what happened, how hard, to how many, and how far to trust it. */
export function Summary({ shown }: { shown: Shown }) {
  const { words, format } = usePage();
  const { origin, version } = shown;
  return (
    <section class="summary">
      <div>
        <h1 aria-live="polite">
          {format.magnitude(origin)} <span>{placeOf(origin, format)}</span>
        </h1>
        <p class="lead">
          <Age of={origin.time} /> · {words.summary.depth(format.whole(origin.depth_km))}
        </p>
        <p class="quiet">
          {format.fullMoment(origin.time)}, {words.summary.localTime}
        </p>
      </div>
      {version && <Figures shown={shown} version={version} />}
      <Cautions shown={shown} />
    </section>
  );
}
