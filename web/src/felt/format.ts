// The dashboard's formats would take a thirtieth of this page's allowance, and only these two are needed.

import type { Quake } from "../api/types";
import { serverTextFor } from "../text/server";
import type { Words } from "./words";

/** In Romania's time, wherever the page is read. */
export const momentOf = (time: string | number, { locale }: Words) =>
  new Date(time).toLocaleString(locale, { timeZone: "Europe/Bucharest", dateStyle: "medium", timeStyle: "short" });

/** The type of magnitude means nothing to the public. */
export function quakeNameOf({ time, magnitude, where }: Quake, words: Words): string {
  return [
    momentOf(time, words),
    magnitude &&
      `${words.magnitude} ${magnitude.toLocaleString(words.locale, { minimumFractionDigits: 1, maximumFractionDigits: 1 })}`,
    where && serverTextFor(words.language, undefined).sentence(where),
  ]
    .filter(Boolean)
    .join(" · ");
}
