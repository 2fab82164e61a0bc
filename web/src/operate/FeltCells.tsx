import { useState } from "preact/hooks";

import { eventPath } from "../api/client";
import type { FeltCells as Cells } from "../api/types";
import { useNow, usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo, toPlace } from "../state/route";
import { Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { Action } from "./Action";

const renewMs = 5_000;

/** The public's answers to one event, by cell. */
export function FeltCells({ eventId }: { eventId: string }) {
  const { client, words, format } = usePage();
  const { felt } = words;
  const path = `${eventPath(eventId)}/felt`;
  const list = useResource<Cells>(path, { revision: Math.floor(useNow(renewMs) / renewMs) });
  // The list follows a ruling only at the next pooling, so the reply is believed until the list agrees.
  const [rulings, setRulings] = useState<Partial<Record<string, boolean>>>({});
  const settled = list.data?.cells.find(({ cell, set_aside }) => rulings[cell] === set_aside);
  if (settled) setRulings({ ...rulings, [settled.cell]: undefined });

  async function rule(cell: string, isSetAside: boolean) {
    await client.send("PUT", `${path}/${encodeURIComponent(cell)}`, { set_aside: isSetAside });
    setRulings((old) => ({ ...old, [cell]: isSetAside }));
  }

  return (
    <Loaded from={list}>
      {({ answers, cells }) => (
        <div class="cells">
          <small>{answers ? felt.total(format.whole(answers)) : felt.none}</small>
          {cells.length > 0 && (
            <Table
              label={felt.cells}
              columns={felt.columns}
              sortKeys={[undefined, (row) => row.answers, (row) => row.intensity ?? undefined]}
              rows={cells}
              rowKey={(row) => row.cell}
              firstRows={20}
              cells={(row) => {
                const isSetAside = rulings[row.cell] ?? row.set_aside;
                return [
                  <>
                    <a href={linkTo(toPlace(row))}>{format.location(row)}</a>
                    {isSetAside && <small class="rejection">{felt.isSetAside}</small>}
                  </>,
                  `${format.whole(row.answers_used)} / ${format.whole(row.answers)}`,
                  row.intensity === null ? "–" : format.tenths(row.intensity),
                  <Action label={isSetAside ? felt.takeBack : felt.setAside} run={() => rule(row.cell, !isSetAside)} />,
                ];
              }}
            />
          )}
        </div>
      )}
    </Loaded>
  );
}
