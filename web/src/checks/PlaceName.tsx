import type { ComponentChildren } from "preact";

import type { CheckedPlace, Location } from "../api/types";
import { linkTo, toPlace } from "../state/route";
import { useStandings } from "./standing";

interface Props {
  name: string;
  at: Location;
  /** Without it, the name always leads to the map. */
  spot?: CheckedPlace;
  children: ComponentChildren;
}

/** The first of the two taps. For a reader who may not check the place, it opens the place's card. */
export function PlaceName({ name, at, spot, children }: Props) {
  const { isOffered, openSheet } = useStandings();
  return spot && isOffered(spot.county_code) ? (
    <button class="place" aria-haspopup="dialog" onClick={() => openSheet(spot)}>
      {children}
    </button>
  ) : (
    <a class="place" href={linkTo(toPlace(at, name))}>
      {children}
    </a>
  );
}
