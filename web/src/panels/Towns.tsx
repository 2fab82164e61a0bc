import { useMemo, useState } from "preact/hooks";

import type { Place } from "../api/types";
import { PlaceName } from "../checks/PlaceName";
import { spotOf } from "../checks/spots";
import { useStandings } from "../checks/standing";
import { Buildings, State, StateChips } from "../checks/State";
import { usePage } from "../state/page";
import { townFilter } from "../state/search";
import type { Shown } from "../state/shown";
import { useSteady } from "../state/steady";
import { nameInView, regionOf, withCountry } from "../text/describe";
import { rangeOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { ranked, RankingChoice } from "./Ranking";

interface TableProps {
  shown: Shown;
  label: string;
  heading: string;
  places: Place[];
  /** With the numbers that the map gives them. */
  isNumbered?: boolean;
  /** Each place gets a line for its check, and a tap on it marks it if the reader may. */
  hasCheckLines?: boolean;
}

/** More than any county has communes. */
const countyRows = 150;

const keyOf = ({ name, lon, lat }: Place) => `${name}/${lon},${lat}`;

export function PlaceTable({ shown, label, heading, places, isNumbered, hasCheckLines }: TableProps) {
  const { route, words, format } = usePage();
  const { towns } = words;
  const standings = useStandings();
  const [rows, steadying] = useSteady(places, keyOf);
  const whereIs = (place: Place) =>
    `${place.name} `.startsWith(`${place.county} `)
      ? withCountry("", place.country)
      : regionOf(place, shown.impact.data?.counties, words);
  return (
    <div class={hasCheckLines ? "with-checks" : undefined} {...steadying}>
      <Table
        label={label}
        columns={[
          heading,
          towns.intensity,
          towns.likely,
          towns.people,
          ...(hasCheckLines ? [words.checks.column] : []),
        ]}
        rows={rows}
        rowKey={keyOf}
        // A finding can move a commune far down, where it must still be found to be corrected.
        firstRows={hasCheckLines ? countyRows : 30}
        cells={(place, index) => {
          const spot = spotOf(place);
          const standing = standings.of(spot);
          const cells = [
            <PlaceName name={place.name} at={place} spot={hasCheckLines ? spot : undefined}>
              {isNumbered && <span class="place-number">{index + 1}</span>}
              {nameInView(place, route.county, words)}
              {!route.county && <small>{whereIs(place)}</small>}
              {!hasCheckLines && standing && (
                <>
                  {" "}
                  <StateChips of={standing} />
                </>
              )}
            </PlaceName>,
            <Degree of={place.intensity} />,
            rangeOf(place.intensity_low, place.intensity_high),
            place.population ? format.people(place.population) : "–",
          ];
          return hasCheckLines
            ? [
                ...cells,
                <>
                  <State of={standing} />
                  <Buildings place={place} />
                </>,
              ]
            : cells;
        }}
      />
    </div>
  );
}

function TownList({ shown, places }: { shown: Shown; places: Place[] }) {
  const { route, words } = usePage();
  const { towns } = words;
  const [query, setQuery] = useState("");
  const counties = shown.impact.data?.counties;
  const filter = useMemo(
    () =>
      townFilter(
        places.filter((place) => !route.county || place.county_code === route.county),
        counties,
      ),
    [places, counties, route.county],
  );
  const rows = ranked(filter(query), route, (place) => place.intensity);
  const prompt = route.county ? towns.filterInCounty : towns.filter;
  return (
    <section>
      <input
        type="search"
        aria-label={prompt}
        placeholder={prompt}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      <RankingChoice />
      {/* The key lets the reader's own choice move the rows at once. */}
      <PlaceTable
        key={`${route.county}/${route.rank}/${query}`}
        shown={shown}
        label={words.tabs.towns}
        heading={towns.town}
        places={rows}
        hasCheckLines={Boolean(route.county)}
      />
      <small>{rows.length ? `${words.ranking.note} ${words.map.likelyNote}` : words.map.noTown}</small>
    </section>
  );
}

export function Towns({ shown }: { shown: Shown }) {
  return <Loaded from={shown.places}>{({ places }) => <TownList shown={shown} places={places} />}</Loaded>;
}
