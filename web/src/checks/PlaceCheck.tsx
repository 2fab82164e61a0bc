import type { Place } from "../api/types";
import { usePage } from "../state/page";
import { spotOf } from "./spots";
import { useStandings } from "./standing";
import { Buildings, State } from "./State";

/** A place's check, on its card. */
export function PlaceCheck({ place }: { place: Place }) {
  const { checks } = usePage().words;
  const { of, isOffered, openSheet } = useStandings();
  const spot = spotOf(place);
  if (!spot) return null;
  return (
    <div class="place-check">
      <State of={of(spot)} />
      <Buildings place={place} />
      {isOffered(spot.county_code) && (
        <button class="primary" aria-haspopup="dialog" onClick={() => openSheet(spot)}>
          {checks.mark(place.name)}
        </button>
      )}
    </div>
  );
}
