import { useCallback, useState } from "preact/hooks";

import type { Quake } from "../api/types";
import { type Answer, justNow } from "./answer";
import { Choices } from "./Choices";
import { quakeNameOf } from "./format";
import { PlaceField } from "./PlaceField";
import { choiceValues, questions } from "./questions";
import type { Words } from "./words";

const highestFloor = 40;

interface Props {
  words: Words;
  answer: Answer;
  /** The earthquakes to choose from, if there is any doubt. */
  offered: Quake[];
  change: (changes: Partial<Answer>) => void;
}

export function Form({ words, answer, offered, change }: Props) {
  const [hasTried, setHasTried] = useState(false);
  const setPlace = useCallback((place: Answer["place"]) => change({ place }), [change]);
  const lacking = !answer.place ? "place" : offered.length && answer.quake === undefined ? "quake" : undefined;
  const reminder = (part: typeof lacking) =>
    hasTried &&
    lacking &&
    part === lacking && (
      <p class="notice" role="alert">
        {words.lacks[lacking]}
      </p>
    );

  function send(felt: number) {
    change({ felt, stage: lacking ? "editing" : "sending" });
    setHasTried(true);
    if (lacking) document.getElementById(lacking)?.scrollIntoView({ block: "center" });
  }

  return (
    <>
      {reminder("place")}
      <PlaceField words={words} place={answer.place} onChoice={setPlace} />
      {reminder("quake")}
      {offered.length > 0 && (
        <Choices
          name="quake"
          title={words.when}
          options={[
            ...offered.map((quake): [string, string] => [quake.id, quakeNameOf(quake, words)]),
            [justNow, words.justNow],
          ]}
          chosen={answer.quake}
          onChoice={(quake) => change({ quake })}
        />
      )}
      <label>
        {words.floor}
        <select
          value={answer.floor ?? ""}
          onChange={({ currentTarget: { value } }) => change({ floor: value ? Number(value) : undefined })}
        >
          <option value="">–</option>
          {Array.from({ length: highestFloor + 1 }, (_, floor) => (
            <option value={floor}>{floor ? words.floorNumber(floor) : words.ground}</option>
          ))}
        </select>
      </label>
      <Choices
        name="felt"
        title={words.felt}
        options={[
          [1, words.yes],
          [0, words.nothing],
        ]}
        chosen={answer.felt}
        onChoice={(felt = answer.felt) => (felt === 0 ? send(felt) : change({ felt }))}
      />
      {answer.felt === 1 && (
        <>
          <small>{words.optional}</small>
          {questions.map((name) => {
            const [title = "", ...labels] = words.questions[name];
            return (
              <Choices
                name={name}
                title={title}
                options={choiceValues[name].map((value, index) => [value, labels[index] ?? ""])}
                chosen={answer.choices[name]}
                onChoice={(value) => change({ choices: { ...answer.choices, [name]: value } })}
              />
            );
          })}
        </>
      )}
      {answer.felt !== undefined && (
        <button class="send" onClick={() => send(answer.felt ?? 0)}>
          {words.send}
        </button>
      )}
    </>
  );
}
