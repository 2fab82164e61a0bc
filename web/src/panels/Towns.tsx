import { useMemo, useState } from "preact/hooks";

import type { Place } from "../api/types";
import { usePage } from "../state/page";
import { linkTo, toPlace } from "../state/route";
import { townFilter } from "../state/search";
import type { Shown } from "../state/shown";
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
}

export function PlaceTable({ shown, label, heading, places, isNumbered }: TableProps) {
  const { route, words, format } = usePage();
  const { towns } = words;
  const whereIs = (place: Place) =>
    `${place.name} `.startsWith(`${place.county} `)
      ? withCountry("", place.country)
      : regionOf(place, shown.impact.data?.counties, words);
  return (
    <Table
      label={label}
      columns={[heading, towns.intensity, towns.likely, towns.people]}
      rows={places}
      firstRows={30}
      cells={(place, index) => [
        <a class="place" href={linkTo(toPlace(place, place.name))}>
          {isNumbered && <span class="place-number">{index + 1}</span>}
          {nameInView(place, route.county, words)}
          {!route.county && <small>{whereIs(place)}</small>}
        </a>,
        <Degree of={place.intensity} />,
        rangeOf(place.intensity_low, place.intensity_high),
        place.population ? format.people(place.population) : "–",
      ]}
    />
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
      <PlaceTable shown={shown} label={words.tabs.towns} heading={towns.town} places={rows} />
      <small>{rows.length ? `${words.ranking.note} ${words.map.likelyNote}` : words.map.noTown}</small>
    </section>
  );
}

export function Towns({ shown }: { shown: Shown }) {
  return <Loaded from={shown.places}>{({ places }) => <TownList shown={shown} places={places} />}</Loaded>;
}
