import { useEffect, useState } from "preact/hooks";

import type { FeltPlaces } from "../api/types";
import { type Answer, roughly } from "./answer";
import { fullNameOf, type Place } from "./place";
import { persist, read } from "./server";
import type { Words } from "./words";

const typingPauseMs = 250;
const shortestQuery = 2;
/** A position from the network's address can be a county away. Answers are pooled in cells of about this size. */
const coarsestFixM = 10_000;

function useSearch(query: string): Place[] | "failing" | undefined {
  const [found, setFound] = useState<Place[] | "failing">();
  useEffect(() => {
    if (query.length < shortestQuery) return setFound(undefined);
    const stop = new AbortController();
    const show = (result: Place[] | "failing") => stop.signal.aborted || setFound(result);
    const fail = () => show("failing");
    const search = () => read<FeltPlaces>(`felt/places?q=${encodeURIComponent(query)}`);
    const timer = setTimeout(
      () => void persist(search, stop.signal, fail).then(({ places }) => show(places), fail),
      typingPauseMs,
    );
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [query]);
  return found;
}

interface Props {
  words: Words;
  place: Answer["place"];
  onChoice: (place: Answer["place"]) => void;
}

function Finder({ words, onChoice }: Omit<Props, "place">) {
  const [query, setQuery] = useState("");
  const [fix, setFix] = useState<"locating" | "notLocated">();
  const found = useSearch(query.trim());

  useEffect(() => {
    if (fix !== "locating") return;
    // A position that comes late must not replace a place that was typed meanwhile.
    let isWanted = true;
    navigator.geolocation.getCurrentPosition(
      ({ coords: { longitude, latitude, accuracy } }) => {
        if (accuracy > coarsestFixM) setFix("notLocated");
        else if (isWanted) onChoice(roughly({ lon: longitude, lat: latitude }));
      },
      () => setFix("notLocated"),
      { timeout: 15_000, maximumAge: 300_000 },
    );
    return () => (isWanted = false);
  }, [fix, onChoice]);

  return (
    <>
      {isSecureContext && "geolocation" in navigator && (
        <button onClick={() => setFix("locating")}>{fix === "locating" ? words.locating : words.locate}</button>
      )}
      {fix === "notLocated" && <p role="alert">{words.notLocated}</p>}
      <input
        type="search"
        aria-label={words.search}
        placeholder={words.search}
        maxLength={60}
        autocomplete="off"
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      <div class="found" aria-live="polite">
        {found === "failing" ? (
          <p>{words.noSearch}</p>
        ) : (
          found?.map((town) => (
            <button onClick={() => onChoice({ ...town, ...roughly(town) })}>{fullNameOf(town, words)}</button>
          ))
        )}
        {found?.length === 0 && <p>{words.noPlaces}</p>}
      </div>
    </>
  );
}

export function PlaceField({ words, place, onChoice }: Props) {
  return (
    <fieldset id="place">
      <legend>{words.where}</legend>
      {place ? (
        <p class="row">
          <strong>{fullNameOf(place, words)}</strong>
          <button onClick={() => onChoice(undefined)}>{words.changePlace}</button>
        </p>
      ) : (
        <Finder words={words} onChoice={onChoice} />
      )}
    </fieldset>
  );
}
