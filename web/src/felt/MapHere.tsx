import { useEffect, useState } from "preact/hooks";

import { asApiError, eventPath, versionPath } from "../api/client";
import type { Messages, PointValues, Quake } from "../api/types";
import { degreeNames } from "../text/degrees";
import { degreeOf, likelySigmas, rangeOf } from "../text/intensity";
import { serverTextFor } from "../text/server";
import { Degree } from "../widgets/Degree";
import { quakeNameOf } from "./format";
import { Picture } from "./Picture";
import type { Place } from "./place";
import { quakesJustBefore, readQuakes, strongestFirst } from "./quakes";
import { pause, read } from "./server";
import type { Words } from "./words";

const awaitMapS = 10;
const renewMapS = 60;

interface Subject {
  place: Place;
  /** Empty for "just now". */
  quakeId?: string;
  begunMs: number;
}

interface Mapped {
  quake: Quake;
  path: string;
  point: PointValues;
  messages: Messages;
}

type Finding = Mapped | "loading" | "noMap" | "noAccess" | "outside" | "unreadable";

let messages: Messages | undefined;

async function find({ place, quakeId, begunMs }: Subject): Promise<Finding> {
  const chosen = quakeId
    ? await read<Quake>(eventPath(quakeId))
    : strongestFirst(quakesJustBefore(await readQuakes(begunMs), begunMs))[0];
  const quake = chosen?.superseded_by ? await read<Quake>(eventPath(chosen.superseded_by)) : chosen;
  if (!quake?.latest_map || quake.status === "cancelled") return "noMap";
  const path = versionPath(quake.id, quake.latest_map.version);
  messages ??= await read<Messages>("messages");
  try {
    return { quake, path, messages, point: await read(`${path}/point?lon=${place.lon}&lat=${place.lat}`) };
  } catch (error) {
    if (asApiError(error).mayPass) throw error;
    return "outside";
  }
}

function useFinding({ place, quakeId, begunMs }: Subject): Finding {
  const [finding, setFinding] = useState<Finding>("loading");
  useEffect(() => {
    let isWanted = true;
    void (async () => {
      while (isWanted) {
        let waitS = awaitMapS;
        if (!document.hidden) {
          const found = await find({ place, quakeId, begunMs }).catch((cause: unknown) => {
            const error = asApiError(cause);
            waitS = Math.max(waitS, error.retryAfterS);
            return error.status === 401 ? "noAccess" : "unreadable";
          });
          if (isWanted) setFinding(found);
          if (found === "noAccess") return;
          if (typeof found === "object") waitS = renewMapS;
        }
        await pause(waitS, "online");
      }
    })();
    return () => (isWanted = false);
  }, [place, quakeId, begunMs]);
  return finding;
}

export function MapHere({ words, ...subject }: Subject & { words: Words }) {
  const finding = useFinding(subject);
  if (typeof finding === "string") return <p role="status">{words[finding]}</p>;

  const { quake, path, point } = finding;
  const { place } = subject;
  const serverText = serverTextFor(words.language, finding.messages);
  const reach = likelySigmas * point.intensity_sigma;
  return (
    <>
      <p>{quakeNameOf(quake, words)}</p>
      <p class="row reading">
        <Degree of={point.intensity} />
        <span>
          <strong>{degreeNames[words.language][degreeOf(point.intensity) - 1]}</strong>
          <small>{words.likely(rangeOf(point.intensity - reach, point.intensity + reach))}</small>
        </span>
      </p>
      {point.warnings
        .filter((warning) => !serverText.isRoutine(warning))
        .map((warning) => (
          <p class="notice">{serverText.warning(warning)}</p>
        ))}
      <Picture
        words={words}
        path={path}
        highestDegree={quake.latest_map?.summary.max_degree ?? 0}
        place={place}
        epicentre={quake}
      />
      <a href={`./#event=${encodeURIComponent(quake.id)}&at=${place.lon},${place.lat}&lang=${words.language}`}>
        {words.wholeMap}
      </a>
    </>
  );
}
