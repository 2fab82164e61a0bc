import { useState } from "preact/hooks";

import type { CheckedPlace, Mark, Quake } from "../api/types";
import { usePage } from "../state/page";
import { linkTo, toPlace } from "../state/route";
import { marksOf, titleOf } from "../text/describe";
import { Dialog } from "../widgets/Dialog";
import { useStandings } from "./standing";
import { paintOf, State } from "./State";

const choices = ["team_sent", "none", "slight", "damage", "heavy"] as const;

interface Props {
  quake: Quake;
  spot: CheckedPlace;
  /** False once the page has moved on to another event, whose checks say nothing of this one. */
  isOfShown: boolean;
  onClose: () => void;
}

/** The second of the two taps. */
export function Sheet({ quake, spot, isOfShown, onClose }: Props) {
  const page = usePage();
  const { outbox, words, format } = page;
  const { checks } = words;
  const standing = useStandings().of(spot);
  const [note, setNote] = useState("");

  function mark(state: Mark) {
    // The server takes one line, and pasted text may hold tabs.
    outbox.add({ eventId: quake.id, spot, state, note: note.replace(/[\s\p{Cc}]+/gu, " ").trim() });
    onClose();
  }

  return (
    <Dialog title={`${spot.place} (${spot.county_code})`} class="sheet" onClose={onClose}>
      <div class="action">
        {/* The focus starts here, since in the note it would raise a phone's keyboard. */}
        <p class="quake" tabIndex={-1} autofocus>
          {marksOf(quake).map((name) => (
            <span class={`chip ${name}`}>{words.markNames[name]}</span>
          ))}{" "}
          <strong>{titleOf(quake, page)}</strong>, {format.moment(quake.time)}
        </p>
        {isOfShown && <State of={standing} />}
        <label>
          {checks.note}
          <input maxLength={500} autocomplete="off" onInput={(event) => setNote(event.currentTarget.value)} />
        </label>
        <div class="choices" role="group" aria-label={checks.column}>
          {choices.map((state) => (
            <button style={state === "team_sent" ? undefined : paintOf(state)} onClick={() => mark(state)}>
              {checks.states[state]}
            </button>
          ))}
        </div>
        <p class="spread">
          <a class="grow" href={linkTo(toPlace(spot, spot.place))} onClick={onClose}>
            {words.network.onMap}
          </a>
          <button disabled={isOfShown && !standing?.state} onClick={() => mark("withdrawn")}>
            {checks.withdraw}
          </button>
        </p>
      </div>
    </Dialog>
  );
}
