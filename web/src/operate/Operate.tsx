import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { eventPath } from "../api/client";
import type { FeltForm, Solutions } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import type { Shown } from "../state/shown";
import { Action, ReasonField } from "./Action";
import { FeltCells } from "./FeltCells";
import { FileDrop } from "./FileDrop";
import { Merge, mergeCandidates } from "./Merge";
import { OriginForm } from "./OriginForm";

/** Its content is made afresh at each opening, so that a form starts from the present values. */
function Fold({ title, children }: { title: string; children: (close: () => void) => ComponentChildren }) {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details open={isOpen} onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children(() => setIsOpen(false))}
    </details>
  );
}

export function Operate({ shown: { quake, version, path: mapPath } }: { shown: Shown }) {
  const { client, holder, live, words } = usePage();
  const { operate } = words;
  const path = eventPath(quake.id);
  const isOperator = holder?.role === "operator";
  const form = useResource<FeltForm>(isOperator ? "felt" : undefined);
  const solutions = useResource<Solutions>(isOperator ? `${path}/solutions` : undefined, { revision: live.quakes });
  const twinId = solutions.data?.twin;
  const candidates = mergeCandidates(quake, [...(live.quakes?.values() ?? [])], twinId);

  if (quake.status === "cancelled") {
    return isOperator ? <Action label={operate.restore} run={() => client.send("POST", `${path}/restore`)} /> : null;
  }
  return (
    <>
      {isOperator && mapPath && version?.status === "automatic" && (
        <Action
          label={operate.review(version.version)}
          refusals={{ 409: operate.overtaken }}
          run={() => client.send("POST", `${mapPath}/review`)}
        >
          <small>{operate.reviewNote}</small>
        </Action>
      )}
      <FileDrop title={operate.observations} send={(file) => client.send("POST", `${path}/observations`, file)} />
      <FileDrop title={operate.records} together send={(form) => client.send("POST", `${path}/records`, form)} />
      {form.data?.enabled && quake.kind === "actual" && (
        <Fold title={words.felt.cells}>{() => <FeltCells key={quake.id} eventId={quake.id} />}</Fold>
      )}
      <Fold title={operate.revise}>{(close) => <OriginForm origin={quake} onDone={close} />}</Fold>
      {isOperator && candidates.length > 0 && (
        <Fold title={operate.merge}>{() => <Merge quake={quake} candidates={candidates} />}</Fold>
      )}
      {solutions.data?.merged.map((id) => (
        <Action
          key={id}
          label={operate.unmerge(id)}
          refusals={{ 409: operate.cannotUnmerge }}
          run={() => client.send("POST", `${eventPath(id)}/restore`)}
        />
      ))}
      {isOperator && (
        <Fold title={operate.cancel}>
          {() => (
            <>
              {twinId && (
                <>
                  <p class="notice">{operate.twin}</p>
                  <Merge quake={quake} candidates={candidates} />
                  <p>{operate.ifFalse}</p>
                </>
              )}
              <Action
                label={operate.confirmCancel}
                isGrave
                run={(fields) => client.send("POST", `${path}/cancel`, { ...fields, force: Boolean(twinId) })}
              >
                <small>{operate.cancelNote}</small>
                <ReasonField />
              </Action>
            </>
          )}
        </Fold>
      )}
    </>
  );
}
