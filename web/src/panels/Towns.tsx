import { useMemo, useState } from "preact/hooks";

import type { Place } from "../api/types";
import { usePage } from "../state/page";
import { linkTo, toPlace } from "../state/route";
import { townSearch } from "../state/search";
import type { Shown } from "../state/shown";
import { withCountry } from "../text/describe";
import { rangeOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";

function TownTable({ places }: { places: Place[] }) {
  const { words, format } = usePage();
  const { towns } = words;
  const [query, setQuery] = useState("");
  const search = useMemo(() => townSearch(places), [places]);
  const rows = useMemo(
    () => (query.trim() ? search(query).sort((a, b) => b.intensity - a.intensity) : places),
    [places, query, search],
  );
  return (
    <section>
      <input
        type="search"
        aria-label={towns.filter}
        placeholder={towns.filter}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      <Table
        label={words.tabs.towns}
        columns={[towns.town, towns.intensity, towns.likely, towns.people]}
        rows={rows}
        firstRows={30}
        cells={(place) => [
          <a href={linkTo(toPlace(place, place.name))}>
            {place.name} <small>{withCountry(place.county, place.country)}</small>
          </a>,
          <Degree of={place.intensity} />,
          rangeOf(place.intensity_low, place.intensity_high),
          place.population ? format.people(place.population) : "–",
        ]}
      />
      <small>{rows.length ? words.map.likelyNote : words.map.noTown}</small>
    </section>
  );
}

export function Towns({ shown }: { shown: Shown }) {
  return <Loaded from={shown.places}>{({ places }) => <TownTable places={places} />}</Loaded>;
}
