// The server says which event is the latest. This finds that event among those that the page holds.

import { useRef } from "preact/hooks";

import type { Latest, Quake } from "../api/types";
import type { Live } from "./live";

export const headlineIdOf = (latest: Latest, county?: string) =>
  (county ? latest.counties[county] : undefined) ?? latest.event ?? undefined;

/** Every event that the page may have to show or mention. */
export function idsNamedBy({ event, counties, main_shocks, exercise }: Latest): string[] {
  return [...new Set([event, ...Object.values(counties), ...main_shocks, exercise])].filter((id) => id !== null);
}

/** The status and an event's own message come in either order, so the last headline stays until the next is held. */
export function useHeadline({ status, quakes, unread }: Live, county?: string): Quake | undefined {
  const last = useRef<Quake>();
  const held = (id?: string | null) => (id ? quakes?.get(id) : undefined);
  const named = held(status && headlineIdOf(status.latest, county));
  const standing = named?.superseded_by ? held(named.superseded_by) : named;
  // If the next cannot be read, the last would pass for the latest.
  last.current = standing ?? (quakes && !unread ? last.current : undefined);
  return last.current;
}
