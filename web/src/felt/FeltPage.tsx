import { useCallback, useEffect, useLayoutEffect, useState } from "preact/hooks";

import { asApiError } from "../api/client";
import type { Quake } from "../api/types";
import { numeralOf } from "../text/intensity";
import { type Answer, keep, keptAnswer, newAnswer } from "./answer";
import { Form } from "./Form";
import { momentOf } from "./format";
import { MapHere } from "./MapHere";
import { quakesToOffer, readQuakes } from "./quakes";
import { questions } from "./questions";
import { byServerClock, persist, post, readIsOpen } from "./server";
import { en, ro, type Words } from "./words";

/** Romanian unless the address asks otherwise: many phones in Romania are set to English. */
function useWords(): Words {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = () => setHash(location.hash);
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  const words = new URLSearchParams(hash.slice(1)).get("lang") === "en" ? en : ro;
  useEffect(() => {
    document.documentElement.lang = words.locale;
    document.title = words.title;
  }, [words]);
  return words;
}

/** The form waits for none of this. It is read again when an answer is begun, since the page may have lain open. */
function useSituation(begunMs: number | undefined) {
  const [isOpen, setIsOpen] = useState(true);
  const [offered, setOffered] = useState<Quake[]>([]);
  useEffect(() => {
    const stop = new AbortController();
    const ask = async () => {
      setIsOpen(await readIsOpen());
      const quakes = await readQuakes(Date.now());
      if (!stop.signal.aborted) setOffered(quakesToOffer(quakes, begunMs ?? Date.now()));
    };
    // A server with private reads lists no earthquakes, and places the answer by its time.
    persist(ask, stop.signal).catch(() => undefined);
    return () => stop.abort();
  }, [begunMs]);
  return { isOpen, offered };
}

export function FeltPage() {
  const words = useWords();
  const [answer, setAnswer] = useState(keptAnswer);
  const [progress, setProgress] = useState<"sending" | "offline" | "busy">("sending");
  const [refusal, setRefusal] = useState<keyof Words["refusals"]>();
  const { stage, place, begunMs, intensity } = answer;
  const { isOpen, offered } = useSituation(begunMs);
  const change = useCallback(
    (changes: Partial<Answer>) => setAnswer((old) => ({ ...old, begunMs: old.begunMs ?? Date.now(), ...changes })),
    [],
  );

  useLayoutEffect(() => keep(answer), [answer]);
  useLayoutEffect(() => scrollTo(0, 0), [stage]);
  useLayoutEffect(() => {
    if (answer.stage !== "sending") return;
    const stop = new AbortController();
    setProgress("sending");
    setRefusal(undefined);
    persist(
      () => post(answer),
      stop.signal,
      ({ status }) => setProgress(status ? "busy" : "offline"),
    ).then(
      (intensity) => {
        if (intensity !== undefined) return change({ stage: "stored", intensity });
        setRefusal("tooOld");
        setAnswer(newAnswer());
      },
      (error: unknown) => {
        setRefusal([403, 404].includes(asApiError(error).status) ? "closed" : "refused");
        change({ stage: "editing" });
      },
    );
    return () => stop.abort();
  }, [answer, change]);

  // It waits for no reply, and is given even if the answer is refused.
  const advice = answer.felt === 1 && !!answer.choices.damage && (
    <aside class="notice" role="alert">
      <h2>{words.adviceTitle}</h2>
      <ul>
        {words.advice.map((line) => (
          <li>{line}</li>
        ))}
      </ul>
    </aside>
  );

  return (
    <>
      <header class="row">
        <h1>{words.title}</h1>
        <a href={`#lang=${words.other.code}`} lang={words.other.code}>
          {words.other.name}
        </a>
      </header>
      <p class="help">
        <a href="tel:112">{words.help}</a> {words.helpNote}
      </p>
      {stage === "editing" && (refusal || !isOpen) && (
        <p class="notice" role="alert">
          {refusal ? words.refusals[refusal] : words.closed}
        </p>
      )}
      {stage === "editing" && refusal && advice}
      {stage === "editing" && isOpen && <Form words={words} answer={answer} offered={offered} change={change} />}
      <div role="status">
        {stage === "sending" && <p class="notice">{words[progress]}</p>}
        {stage === "stored" && <p class="notice good">{words.thanks}</p>}
      </div>
      {stage !== "editing" && advice}
      {stage === "stored" && place && begunMs && intensity !== undefined && (
        <>
          <p>
            {words.own(momentOf(byServerClock(begunMs), words), numeralOf(intensity))}{" "}
            {answer.felt === 1 && questions.some((name) => answer.choices[name] === undefined) && words.partial}
          </p>
          <div class="choices">
            <button onClick={() => setAnswer(newAnswer())}>{words.another}</button>
            <button onClick={() => change({ stage: "editing" })}>{words.correct}</button>
          </div>
          <section>
            <h2>{words.mapTitle}</h2>
            <MapHere words={words} place={place} quakeId={answer.quake} begunMs={begunMs} />
          </section>
        </>
      )}
      <footer>
        <small>{words.scale}</small>
        <small>{words.stored}</small>
      </footer>
    </>
  );
}
