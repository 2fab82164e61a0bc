import { useMemo, useState } from "preact/hooks";

import type { Place } from "../api/types";
import { usePage } from "../state/page";
import { linkTo, toPlace } from "../state/route";
import { townFilter } from "../state/search";
import type { Shown } from "../state/shown";
import { withCountry } from "../text/describe";
import { rangeOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { ranked, RankingChoice } from "./Ranking";

export function PlaceTable({ label, heading, places }: { label: string; heading: string; places: Place[] }) {
  const { route, words, format } = usePage();
  const { towns } = words;
  return (
    <Table
      label={label}
      columns={[heading, towns.intensity, towns.likely, towns.people]}
      rows={places}
      firstRows={30}
      cells={(place) => [
        <a class="place" href={linkTo(toPlace(place, place.name))}>
          {place.name}
          {!route.county && (
            <small>
              {withCountry(`${place.name} `.startsWith(`${place.county} `) ? "" : place.county, place.country)}
            </small>
          )}
        </a>,
        <Degree of={place.intensity} />,
        rangeOf(place.intensity_low, place.intensity_high),
        place.population ? format.people(place.population) : "–",
      ]}
    />
  );
}

function TownList({ places }: { places: Place[] }) {
  const { route, words } = usePage();
  const { towns } = words;
  const [query, setQuery] = useState("");
  const filter = useMemo(
    () => townFilter(places.filter((place) => !route.county || place.county_code === route.county)),
    [places, route.county],
  );
  const rows = ranked(filter(query), route, (place) => place.intensity);
  const prompt = route.county ? towns.town : towns.filter;
  return (
    <section>
      <input
        type="search"
        aria-label={prompt}
        placeholder={prompt}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      <RankingChoice />
      <PlaceTable label={words.tabs.towns} heading={towns.town} places={rows} />
      <small>{rows.length ? `${words.ranking.note} ${words.map.likelyNote}` : words.map.noTown}</small>
    </section>
  );
}

export function Towns({ shown }: { shown: Shown }) {
  return <Loaded from={shown.places}>{({ places }) => <TownList places={places} />}</Loaded>;
}
