import { useEffect, useRef, useState } from "preact/hooks";

const quietMs = 5_000;

/**
 * Keeps a list's rows where they are while someone is at it, so that a tap cannot land on a row that has just moved in.
 * What the rows say stays current. The second result goes on the element that holds them.
 */
export function useSteady<T>(rows: T[], keyOf: (row: T) => string) {
  const [isInUse, setIsInUse] = useState(false);
  const timer = useRef<number>();
  const shown = useRef(rows);
  useEffect(() => () => clearTimeout(timer.current), []);

  const current = isInUse ? new Map(rows.map((row) => [keyOf(row), row])) : undefined;
  shown.current = current ? shown.current.map((row) => current.get(keyOf(row)) ?? row) : rows;

  function hold() {
    setIsInUse(true);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => setIsInUse(false), quietMs);
  }
  // A finger that scrolls sends touch events, and no pointer events.
  return [shown.current, { onPointerDown: hold, onPointerMove: hold, onTouchMove: hold, onKeyUp: hold }] as const;
}
