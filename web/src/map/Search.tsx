import { useMemo, useState } from "preact/hooks";

import type { County, Town } from "../api/types";
import { usePage } from "../state/page";
import { adjust, toPlace } from "../state/route";
import { townSearch } from "../state/search";
import { nameOf, regionOf } from "../text/describe";

const mostMatches = 8;
const townZoom = 9;

export function Search({ towns, counties, onFocus }: { towns: Town[]; counties?: County[]; onFocus?: () => void }) {
  const { words } = usePage();
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const isOpen = query.trim() !== "";
  const search = useMemo(() => townSearch(towns), [towns]);
  const matches = useMemo(() => search(query).slice(0, mostMatches), [search, query]);

  function type(text: string) {
    setQuery(text);
    setActive(0);
  }

  function choose(town: Town | undefined) {
    if (!town) return;
    type("");
    adjust({ ...toPlace(town, town.name), view: [town.lon, town.lat, townZoom].join(",") });
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter") choose(matches[active]);
    else if (event.key === "Escape") type("");
    else if (event.key === "ArrowDown") setActive(Math.max(0, Math.min(active + 1, matches.length - 1)));
    else if (event.key === "ArrowUp") setActive(Math.max(active - 1, 0));
    else return;
    event.preventDefault();
  }

  return (
    <div class="search">
      <input
        type="search"
        role="combobox"
        aria-label={words.map.search}
        aria-controls="matches"
        aria-expanded={isOpen}
        aria-activedescendant={matches[active] && `match-${active}`}
        placeholder={words.map.search}
        autocomplete="off"
        value={query}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onFocus={onFocus}
        onBlur={() => type("")}
      />
      {/* A press on the list must not take the focus, which would close it before the click. */}
      <ul id="matches" class="popover" role="listbox" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
        {matches.map((town, index) => (
          <li id={`match-${index}`} role="option" aria-selected={index === active} onClick={() => choose(town)}>
            {nameOf(town, words)} <span class="quiet">{regionOf(town, counties, words)}</span>
          </li>
        ))}
        {matches.length === 0 && <li class="quiet">{towns.length ? words.map.noTown : words.loading}</li>}
      </ul>
    </div>
  );
}
