import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { type ApiError, apiUrl, asApiError, type Client, eventPath } from "../api/client";
import { usePage } from "../state/page";
import { productPath, type Shown } from "../state/shown";
import { Failure } from "./Loaded";

/** A plain link cannot send a token. */
async function saveWithToken(client: Client, path: string, fileName: string): Promise<void> {
  const href = URL.createObjectURL(await (await client.fetch(path)).blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface Props {
  shown: Shown;
  name: string;
  county?: string;
  /** For a file that is the event's, and no version's. */
  isOfEvent?: boolean;
  /** Makes it a button that opens the file in a new tab, to be printed. */
  isToPrint?: boolean;
  children: ComponentChildren;
}

/** A link to one file of the version shown. */
export function ProductLink({ shown, name, county, isOfEvent, isToPrint, children }: Props) {
  const { client } = usePage();
  const [error, setError] = useState<ApiError>();
  const path = productPath(isOfEvent ? eventPath(shown.quake.id) : (shown.path ?? ""), name, county);
  const fileName = [shown.quake.id, !isOfEvent && `v${shown.version?.version}`, county, name].filter(Boolean).join("-");
  const onClick = (event: Event) => {
    if (!client.token) return;
    event.preventDefault();
    setError(undefined);
    saveWithToken(client, path, fileName).catch((cause: unknown) => setError(asApiError(cause)));
  };
  const manner = isToPrint ? { class: "button primary", target: "_blank" } : { download: fileName };
  return (
    <>
      <a href={apiUrl(path)} onClick={onClick} {...manner}>
        {children}
      </a>
      {error && <Failure error={error} />}
    </>
  );
}
