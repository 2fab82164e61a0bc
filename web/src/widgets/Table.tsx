import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { usePage } from "../state/page";

const moreRows = 100;

interface Props<T> {
  label: string;
  columns: string[];
  rows: T[];
  firstRows: number;
  cells: (row: T) => ComponentChildren[];
}

/** A name and some figures in each row. Long tables open a piece at a time. */
export function Table<T>({ label, columns, rows, firstRows, cells }: Props<T>) {
  const { words } = usePage();
  const [shown, setShown] = useState(firstRows);
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col">{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <tr>{cells(row).map((cell, index) => (index ? <td>{cell}</td> : <th scope="row">{cell}</th>))}</tr>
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
