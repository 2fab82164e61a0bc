import type { Version } from "../api/types";
import { Progress } from "../checks/Progress";
import { useStandings } from "../checks/standing";
import { useNow, usePage } from "../state/page";
import { firstPlaceCount, type Shown } from "../state/shown";
import { placeOf } from "../text/describe";
import { degreeOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Failure, Loaded } from "../widgets/Loaded";
import { Technical } from "../widgets/Technical";
import { Actions } from "./Actions";
import { Consequences } from "./Consequences";
import { CountyChange } from "./CountyChange";
import { PlaceTable } from "./Towns";
import { VerdictBox } from "./VerdictBox";

function Age({ of }: { of: string }) {
  const { format } = usePage();
  return <time dateTime={of}>{format.age(of, useNow(1000))}</time>;
}

function FirstPlaces({ shown }: { shown: Shown }) {
  const { route, words } = usePage();
  const { summary } = words;
  const { isOffered } = useStandings();
  // Where no damage is expected, or the event was false, nobody should be sent anywhere.
  const heading =
    shown.verdict?.level === "none" || shown.quake.status === "cancelled" ? summary.mostExposed : summary.first;
  return (
    <div class="first-places">
      <Loaded from={shown.local}>
        {({ first_places }) => (
          <PlaceTable
            shown={shown}
            label={heading}
            heading={heading}
            places={first_places.slice(0, firstPlaceCount)}
            isNumbered={Boolean(route.county)}
            hasCheckLines={isOffered(route.county)}
          />
        )}
      </Loaded>
    </div>
  );
}

function Figures({ shown, version }: { shown: Shown; version: Version }) {
  const { route, words, format } = usePage();
  const inRomania = shown.local.data?.countries.find(({ country }) => country === "RO")?.population_vi_or_more;
  const people = shown.local.data?.population_vi_or_more;
  const highest = route.county ? shown.county && degreeOf(shown.county.max_intensity) : version.summary.max_degree;
  return (
    <dl class="figures">
      <div>
        <dt>{words.summary.highest}</dt>
        <dd>{highest === undefined ? "…" : <Degree of={highest} />}</dd>
        <dd class="under">{shown.county?.name ?? (highest && words.degrees[highest - 1])}</dd>
      </div>
      <div>
        <dt>{words.summary.people}</dt>
        <dd>{people === undefined ? "…" : format.people(people)}</dd>
        <dd class="under quiet">
          {inRomania && inRomania !== people ? words.summary.inRomania(format.people(inRomania)) : shown.county?.name}
        </dd>
      </div>
    </dl>
  );
}

/** That a new map is being made is said here, in a line that is always there, so that nothing below it jumps. */
function Provenance({ shown, version }: { shown: Shown; version: Version }) {
  const { words } = usePage();
  const { summary, status } = version;
  return (
    <p class="provenance">
      <span class={`chip ${status}`}>{words.statuses[status]}</span>
      <span>
        <strong>{words.summary.version(version.version)}</strong>, <Age of={version.created} />
        {shown.quake.map_state === "pending" && !shown.isEarlier ? (
          <small class="renewing">{words.summary.renewing}</small>
        ) : (
          <small>{words.summary.basis(summary.stations_used, summary.reports_used)}</small>
        )}
      </span>
    </p>
  );
}

/** Why there is no map, or why the one on show is out of date. */
function MapState({ shown: { quake, version, isEarlier } }: { shown: Shown }) {
  const { words, serverText } = usePage();
  const { map_state: state, map_problem: problem, map_problem_details: details } = quake;
  if (state === "published" || isEarlier || (state === "pending" && version)) return null;
  const why = details ? serverText.sentence(details) : problem && <Technical text={problem} />;
  return (
    <div class={`notice ${state === "failed" ? "bad" : ""}`} role="status">
      <strong>{words.summary.states[state]}</strong> {version && words.summary.outdated}
      {state !== "pending" && <small>{why}</small>}
    </div>
  );
}

/** The answer: whether to act, where to go first, and how far to trust it. */
export function Summary({ shown }: { shown: Shown }) {
  const page = usePage();
  const { route, words, format, serverText } = page;
  const { quake, origin, version, failure } = shown;
  // A banner already says if the event is now cancelled, an exercise or a scenario.
  const warnings = version?.warnings.filter(({ code }) => code !== quake.kind && code !== quake.status) ?? [];
  const grave = warnings.filter((warning) => !serverText.isRoutine(warning));
  const routine = warnings.filter(serverText.isRoutine);
  const listed = (some: typeof warnings) => some.map((warning) => <li>{serverText.warning(warning)}</li>);
  return (
    <section class="summary">
      <VerdictBox shown={shown} />
      {route.county && version && quake.status !== "cancelled" && !shown.local.error && (
        <CountyChange shown={shown} version={version} county={route.county} />
      )}
      <div>
        <h1 aria-live="polite">
          {format.magnitude(origin)} <span>{placeOf(quake, page, origin)}</span>
        </h1>
        <p class="lead">
          <Age of={origin.time} /> · {words.summary.depth(format.whole(origin.depth_km))}
        </p>
        <small>
          {format.fullMoment(origin.time)}, {words.summary.localTime}
        </small>
      </div>
      <MapState shown={shown} />
      {version?.pruned && <p class="notice">{words.summary.pruned}</p>}
      {failure && <Failure error={failure} />}
      {shown.path && <Actions shown={shown} />}
      {shown.path && <FirstPlaces shown={shown} />}
      {grave.length > 0 && <ul class="warnings notice">{listed(grave)}</ul>}
      {shown.path && <Progress shown={shown} />}
      {version && <Figures shown={shown} version={version} />}
      {version && <Provenance shown={shown} version={version} />}
      <Consequences shown={shown} />
      {routine.length > 0 && (
        <details class="notes quiet close-up">
          <summary>{words.summary.notes(routine.length)}</summary>
          <ul class="warnings">{listed(routine)}</ul>
        </details>
      )}
    </section>
  );
}
