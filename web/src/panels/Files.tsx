import { useState } from "preact/hooks";

import { type ApiError, apiUrl, asApiError, type Client } from "../api/client";
import { usePage } from "../state/page";
import { linkTo } from "../state/route";
import type { Shown } from "../state/shown";
import type { Words } from "../text/en";
import { Failure } from "../widgets/Loaded";

type Group = keyof Words["files"]["groups"];

function groupOf(name: string): Group {
  if (/\.(pdf|png)$/.test(name)) return "read";
  if (/\.(tif|geojson|gpkg|kmz)$/.test(name)) return "gis";
  return /^(grid|uncertainty|stationlist|cont_\w+|rupture)\./.test(name) ? "shakemap" : "data";
}

function labelOf(name: string, { files }: Words): string {
  if (groupOf(name) !== "read") return name;
  const what = name.endsWith(".pdf") ? `${files.bulletin} (PDF)` : `${files.picture} (PNG)`;
  return `${what}, ${name.includes("-en.") ? files.inEnglish : files.inRomanian}`;
}

/** A plain link cannot send a token. */
async function saveWithToken(client: Client, path: string, fileName: string): Promise<void> {
  const href = URL.createObjectURL(await (await client.fetch(path)).blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Files({ shown }: { shown: Shown }) {
  const { client, words } = usePage();
  const [error, setError] = useState<ApiError>();
  const version = String(shown.version?.version);
  const names = shown.products.filter((name) => client.token ?? !name.startsWith("inspections."));

  function download(name: string) {
    const path = `${shown.path}/${name}`;
    const fileName = `${shown.quake.id}-v${version}-${name}`;
    const onClick = (event: Event) => {
      if (!client.token) return;
      event.preventDefault();
      setError(undefined);
      saveWithToken(client, path, fileName).catch((cause: unknown) => setError(asApiError(cause)));
    };
    return (
      <li>
        <a href={apiUrl(path)} download={fileName} onClick={onClick}>
          {labelOf(name, words)}
        </a>
      </li>
    );
  }

  return (
    <>
      {error && <Failure error={error} />}
      {Object.entries(words.files.groups).map(([group, title]) => (
        <section>
          <h2>{title}</h2>
          <ul class={`files ${group}`}>{names.filter((name) => groupOf(name) === group).map(download)}</ul>
        </section>
      ))}
      <a href={linkTo({ event: shown.quake.id, version })}>{words.files.link}</a>
    </>
  );
}
