import type { Checks, Place } from "../api/types";
import { SituationLink } from "../panels/Files";
import { usePage } from "../state/page";
import type { Shown } from "../state/shown";
import { useSteady } from "../state/steady";
import { nameInView } from "../text/describe";
import { PlaceName } from "./PlaceName";
import { spotKeyOf, spotOf } from "./spots";
import { type Standing, useStandings } from "./standing";
import { StateChips } from "./State";

const nextCount = 3;
const unconfirmedCount = 6;

function Counts({ marked, total }: { marked: Standing[]; total?: number }) {
  const { words, format } = usePage();
  const counted = (isCounted: (one: Standing) => unknown) => marked.filter(isCounted).length;
  const counts = {
    checked: counted(({ finding }) => finding),
    heavy: counted(({ finding }) => finding === "heavy") || undefined,
    sent: counted(({ finding }) => !finding),
    unchecked: total === undefined ? undefined : Math.max(0, total - marked.length),
  };
  return (
    <p class="counts">
      {Object.entries(words.checks.counts).map(([name, label]) => {
        const count = counts[name as keyof typeof counts];
        return (
          count !== undefined && (
            <span>
              {label}: <strong>{format.whole(count)}</strong>{" "}
            </span>
          )
        );
      })}
    </p>
  );
}

function Next({ places }: { places: Place[] }) {
  const { route, words } = usePage();
  const { of } = useStandings();
  const open = places.filter((place) => !of(spotOf(place))?.state).sort((a, b) => a.priority - b.priority);
  const [rows, steadying] = useSteady(open.slice(0, nextCount), ({ lon, lat }) => `${lon},${lat}`);
  if (!rows.length) return null;
  return (
    <div class="next" role="group" aria-label={words.checks.next} {...steadying}>
      {words.checks.next}:
      {rows.map((place) => (
        <PlaceName key={`${place.lon},${place.lat}`} name={place.name} at={place} spot={spotOf(place)}>
          {nameInView(place, route.county, words)} <StateChips of={of(spotOf(place))} />
        </PlaceName>
      ))}
    </div>
  );
}

function Unconfirmed({ places }: { places: Checks["unconfirmed"] }) {
  const { route, words } = usePage();
  const { checks } = words;
  const { of } = useStandings();
  const [rows, steadying] = useSteady(route.county ? places : places.slice(0, unconfirmedCount), spotKeyOf);
  return (
    <div class="notice unconfirmed" {...steadying}>
      <strong>{checks.unconfirmed}</strong>
      <ul>
        {rows.map((spot) => (
          <li key={spotKeyOf(spot)}>
            <PlaceName name={spot.place} at={spot} spot={spot}>
              {spot.place}
              {!route.county && ` (${spot.county_code})`}: {checks.reports(spot.reports)} <StateChips of={of(spot)} />
            </PlaceName>
          </li>
        ))}
      </ul>
      {places.length > rows.length && checks.more(places.length - rows.length)}
    </div>
  );
}

/** How far the checking has got, in the county or the country, and where to turn next. */
export function Progress({ shown }: { shown: Shown }) {
  const { route, words } = usePage();
  const standings = useStandings();
  const isInView = ({ county_code }: { county_code?: string | null }) => !route.county || county_code === route.county;
  const marked = standings.marked.filter(isInView);
  const isStanding = shown.quake.status !== "cancelled";
  const unconfirmed = isStanding ? standings.unconfirmed.filter(isInView) : [];
  const isDamaging = isStanding && shown.verdict !== undefined && shown.verdict.level !== "none";
  const places = route.county ? shown.places.data?.places.filter(isInView) : undefined;
  if (!isDamaging && !marked.length && !unconfirmed.length) return null;
  return (
    <section class="progress" aria-label={words.checks.title}>
      <header class="spread">
        <h2 class="grow">{words.checks.title}</h2>
        <span class="close-up">
          <SituationLink shown={shown} />
        </span>
      </header>
      {standings.status === "read" || shown.places.data ? (
        <Counts marked={marked} total={places?.length} />
      ) : (
        <p class="counts quiet">{words.loading}</p>
      )}
      {standings.status === "failed" && <small>{words.checks.fromVersion}</small>}
      {isDamaging && places && <Next key={`${shown.quake.id}/${route.county}`} places={places} />}
      {unconfirmed.length > 0 && <Unconfirmed key={route.county} places={unconfirmed} />}
    </section>
  );
}
