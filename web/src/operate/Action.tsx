import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { type ApiError, asApiError } from "../api/client";
import { usePage } from "../state/page";
import type { Words } from "../text/en";

export type Fields = Partial<Record<string, string>>;

/** A write that got no answer may still have been done. */
export function failureOf(error: ApiError, { operate }: Words): string {
  return error.status ? operate.failed(error.message) : operate.unsure;
}

interface Props {
  label: string;
  isGrave?: boolean;
  run: (fields: Fields) => Promise<unknown>;
  /** Plainer words for some refusals, by status. */
  refusals?: Partial<Record<number, string>>;
  children?: ComponentChildren;
}

/** A form with one button, which cannot be pressed twice at once and says why it failed. */
export function Action({ label, isGrave, run, refusals, children }: Props) {
  const { words } = usePage();
  const [isBusy, setIsBusy] = useState(false);
  const [error, setError] = useState<ApiError>();

  function submit(event: Event & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    if (isBusy) return;
    setIsBusy(true);
    setError(undefined);
    run(Object.fromEntries(new FormData(event.currentTarget)) as Fields)
      .catch((cause: unknown) => setError(asApiError(cause)))
      .finally(() => setIsBusy(false));
  }

  return (
    <form class="action" onSubmit={submit}>
      {children}
      <button class={isGrave ? "grave" : "primary"} aria-disabled={isBusy}>
        {isBusy ? words.operate.working : label}
      </button>
      {error && (
        <p class="notice bad" role="alert">
          {refusals?.[error.status] ?? failureOf(error, words)}
        </p>
      )}
    </form>
  );
}

export function ReasonField() {
  return (
    <label>
      {usePage().words.operate.reason} <input name="reason" required maxLength={140} autocomplete="off" />
    </label>
  );
}
