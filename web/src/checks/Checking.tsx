import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import type { CheckedPlace, Quake } from "../api/types";
import { usePage } from "../state/page";
import { mayCheck } from "../state/session";
import type { Shown } from "../state/shown";
import { useCheckList } from "./list";
import { Sheet } from "./Sheet";
import { rowKeysAmong } from "./spots";
import { type Standings, StandingsContext, standingsFrom } from "./standing";

/** Gives the event's checks to all within it, and holds the sheet, which must outlast the row that opened it. */
export function Checking({ shown, children }: { shown: Shown; children: ComponentChildren }) {
  const { holder, outbox } = usePage();
  const { quake, readPlaces } = shown;
  const list = useCheckList(quake.id);
  // The sheet keeps its own earthquake, since the page may move on to a new one behind it.
  const [sheet, setSheet] = useState<{ quake: Quake; spot: CheckedPlace }>();
  const places = shown.places.data?.places;
  const keyOf = useMemo(() => rowKeysAmong(places ?? []), [places]);
  useEffect(() => {
    if (list.status === "failed") readPlaces();
  }, [list.status, readPlaces]);

  const standings = useMemo((): Standings => {
    const unsent = outbox.unsent.filter(({ eventId, refusal }) => eventId === quake.id && !refusal);
    const byKey = standingsFrom(list, places ?? [], unsent, keyOf);
    return {
      status: list.status,
      marked: [...byKey.values()].filter(({ state }) => state),
      unconfirmed: list.unconfirmed.filter((spot) => !byKey.get(keyOf(spot))?.finding),
      of: (spot) => spot && byKey.get(keyOf(spot)),
      isOffered: (county) => county !== undefined && quake.status !== "cancelled" && mayCheck(holder, county),
      openSheet: (spot) => setSheet({ quake, spot }),
    };
  }, [list, places, outbox.unsent, keyOf, quake, holder]);

  const isOfShown = sheet?.quake.id === quake.id;
  return (
    <StandingsContext.Provider value={standings}>
      {children}
      {sheet && (
        <Sheet
          quake={isOfShown ? quake : sheet.quake}
          spot={sheet.spot}
          isOfShown={isOfShown}
          onClose={() => setSheet(undefined)}
        />
      )}
    </StandingsContext.Provider>
  );
}
