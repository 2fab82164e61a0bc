import { usePage } from "../state/page";
import { adjust, type Route } from "../state/route";

const isByIntensity = (route: Route) => route.rank === "intensity";

/** In the order that the reader chose. */
export function ranked<T extends { priority: number }>(rows: T[], route: Route, intensityOf: (row: T) => number): T[] {
  return [...rows].sort((a, b) => (isByIntensity(route) ? intensityOf(b) - intensityOf(a) : a.priority - b.priority));
}

export function RankingChoice() {
  const { route, words } = usePage();
  return (
    <p class="choice close-up" role="group" aria-label={words.ranking.label}>
      <button aria-pressed={!isByIntensity(route)} onClick={() => adjust({ rank: undefined })}>
        {words.ranking.priority}
      </button>
      <button aria-pressed={isByIntensity(route)} onClick={() => adjust({ rank: "intensity" })}>
        {words.ranking.intensity}
      </button>
    </p>
  );
}
