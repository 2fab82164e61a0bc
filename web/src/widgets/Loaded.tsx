import type { ComponentChildren } from "preact";

import type { ApiError } from "../api/client";
import { usePage } from "../state/page";
import type { Resource } from "../state/resource";
import { Technical } from "./Technical";

export function Failure({ error }: { error: ApiError }) {
  const { words } = usePage();
  return (
    <div class="notice bad">
      {words.unreadable} {error.status ? <Technical text={error.message} /> : words.noAnswer}
    </div>
  );
}

/** Keeps "not yet" and "could not" apart from "nothing". */
export function Loaded<T>({ from, children }: { from: Resource<T>; children: (data: T) => ComponentChildren }) {
  const { words } = usePage();
  return (
    <>
      {from.error && <Failure error={from.error} />}
      {from.data === undefined ? !from.error && <p class="quiet">{words.loading}</p> : <>{children(from.data)}</>}
    </>
  );
}
