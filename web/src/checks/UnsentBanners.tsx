import { usePage } from "../state/page";
import { mayCheck } from "../state/session";
import { titleOf } from "../text/describe";
import { Technical } from "../widgets/Technical";
import { isQueueStored, type Unsent } from "./queue";

function Entry({ check: { id, eventId, spot, state, note, refusal } }: { check: Unsent }) {
  const page = usePage();
  const { holder, live, outbox, words } = page;
  const { checks } = words;
  const quake = live.quakes?.get(eventId);
  return (
    <li>
      <div class="grow">
        <strong>{spot.place}:</strong> {checks.states[state]} · {quake ? titleOf(quake, page) : eventId}
        {holder && note && <p class="note">{note}</p>}
        {refusal && (
          <div>
            {refusal.status === 403 && checks.notAllowed} <Technical text={refusal.detail} />
          </div>
        )}
      </div>
      {refusal && <button onClick={() => outbox.retry(id)}>{checks.retry}</button>}
      <button onClick={() => outbox.discard(id)}>{checks.discard}</button>
    </li>
  );
}

/** These stay whichever event is on show. A check that goes at once never gets here, so the page does not jump. */
export function UnsentBanners() {
  const { holder, live, outbox, words } = usePage();
  const { checks } = words;
  const refused = outbox.unsent.filter(({ refusal }) => refusal);
  const waiting = outbox.unsent.filter(({ refusal }) => !refusal);
  const isHeldUp = live.link === "lost" || !mayCheck(holder) || waiting.some(({ isDelayed }) => isDelayed);
  const listed = (some: Unsent[]) => (
    <ul>
      {some.map((check) => (
        <Entry key={check.id} check={check} />
      ))}
    </ul>
  );
  return (
    <>
      {refused.length > 0 && (
        <div class="banner outbox refused">
          <strong>{checks.refused(refused.length)}</strong>
          {listed(refused)}
        </div>
      )}
      {waiting.length > 0 && isHeldUp && (
        <details class="banner outbox urgent">
          <summary>
            <strong>{checks.waiting(waiting.length)}</strong> {mayCheck(holder) ? checks.willGo : checks.signInToSend}{" "}
            {!isQueueStored() && checks.keepOpen}
          </summary>
          {listed(waiting)}
        </details>
      )}
    </>
  );
}
