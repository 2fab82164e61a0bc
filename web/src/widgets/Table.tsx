import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { usePage } from "../state/page";

const moreRows = 100;

type SortKey<T> = (row: T) => number | undefined;

interface Props<T> {
  label: string;
  columns: string[];
  rows: T[];
  /** Needed if rows hold a control and can change places, so that it stays with its own row. */
  rowKey?: (row: T) => string;
  firstRows: number;
  cells: (row: T, index: number) => ComponentChildren[];
  /** For each column, what a click on its heading sorts by, if anything. */
  sortKeys?: (SortKey<T> | undefined)[];
}

/** Rows without a value come last, whichever the direction. */
function sorted<T>(rows: T[], keyOf: SortKey<T>, sign: number): T[] {
  const rankOf = (row: T) => sign * (keyOf(row) ?? sign * Number.MAX_VALUE);
  return [...rows].sort((a, b) => rankOf(a) - rankOf(b));
}

/** A name and some figures in each row. Long tables open a piece at a time. */
export function Table<T>({ label, columns, rows, rowKey, firstRows, cells, sortKeys = [] }: Props<T>) {
  const { words } = usePage();
  const [shown, setShown] = useState(firstRows);
  const [order, setOrder] = useState({ column: -1, sign: 1 });
  const keyOf = sortKeys[order.column];
  const sortBy = (column: number) => setOrder({ column, sign: column === order.column ? -order.sign : -1 });
  const direction = order.sign > 0 ? "ascending" : "descending";
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th scope="col" aria-sort={index === order.column ? direction : undefined}>
                {sortKeys[index] ? <button onClick={() => sortBy(index)}>{column}</button> : column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(keyOf ? sorted(rows, keyOf, order.sign) : rows).slice(0, shown).map((row, position) => (
            <tr key={rowKey?.(row)}>
              {cells(row, position).map((cell, index) => (index ? <td>{cell}</td> : <th scope="row">{cell}</th>))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button class="more" onClick={() => setShown(shown + moreRows)}>
          {words.showMore}
        </button>
      )}
    </>
  );
}
