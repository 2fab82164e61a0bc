import { useState } from "preact/hooks";

import type { Account, Quake } from "../api/types";
import { usePage } from "../state/page";
import { randomHex } from "../state/random";
import { linkTo, toEvent } from "../state/route";
import { Action } from "./Action";
import { FileDrop } from "./FileDrop";
import { OriginForm } from "./OriginForm";

const replays = {
  "1940": "1940-11-10",
  "1977": "1977-03-04",
  "1986": "1986-08-30",
  "1990a": "1990-05-30",
  "1990b": "1990-05-31",
};

export function NewEvent({ onDone }: { onDone: () => void }) {
  const { client, holder, words } = usePage();
  const { operate } = words;
  // A second click after a failure must not start a second exercise.
  const [exerciseId] = useState(() => `exercise-${new Date().toISOString().slice(0, 10)}-${randomHex(3)}`);
  const show = (id: string) => location.assign(linkTo(toEvent(id)));
  const finish = (quake: Quake) => {
    show(quake.id);
    onDone();
  };

  // The dialog stays open, so that the answer to each file can be read.
  async function sendOrigin(file: File | FormData) {
    const answer = await client.send<Partial<Quake> & Account>("POST", "events", file);
    if (answer.id) show(answer.id); // a catalogue is of many events
    return answer;
  }

  return (
    <div class="stack">
      <section>
        <h3>{operate.enter}</h3>
        <OriginForm onDone={finish} />
      </section>
      <FileDrop title={operate.originFile} send={sendOrigin} />
      {holder?.role === "operator" && (
        <section>
          <h3>{operate.exercise}</h3>
          <Action
            label={operate.start}
            run={({ earthquake, speed }) =>
              client.send<Quake>("POST", "exercises", { id: exerciseId, earthquake, speed: Number(speed) }).then(finish)
            }
          >
            <small>{operate.exerciseNote}</small>
            <div class="fields">
              <label>
                {operate.earthquake}
                <select name="earthquake">
                  {Object.entries(replays).map(([name, day]) => (
                    <option value={name}>{day}</option>
                  ))}
                </select>
              </label>
              <label>
                {operate.speed}
                <select name="speed">
                  {[1, 5, 20].map((speed) => (
                    <option value={speed}>×{speed}</option>
                  ))}
                </select>
              </label>
            </div>
          </Action>
        </section>
      )}
    </div>
  );
}
