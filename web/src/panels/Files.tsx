import { apiUrl } from "../api/client";
import { usePage } from "../state/page";
import { linkTo } from "../state/route";
import type { Shown } from "../state/shown";
import type { Words } from "../text/en";
import { ProductLink } from "../widgets/ProductLink";

type Group = keyof Words["files"]["groups"];

function groupOf(name: string): Group {
  if (/\.(pdf|png)$/.test(name)) return "read";
  if (/\.(tif|geojson|gpkg|kmz)$/.test(name) || name === "wmts.xml") return "gis";
  return /^(grid|uncertainty|stationlist|cont_\w+|rupture)\./.test(name) ? "shakemap" : "data";
}

function labelOf(name: string, { files }: Words): string {
  if (groupOf(name) !== "read") return name;
  const what = name.endsWith(".pdf") ? `${files.bulletin} (PDF)` : `${files.picture} (PNG)`;
  return `${what}, ${name.includes("-en.") ? files.inEnglish : files.inRomanian}`;
}

export function SituationLink({ shown }: { shown: Shown }) {
  const { route, words } = usePage();
  return (
    <ProductLink shown={shown} name={words.files.names.situation} county={route.county} isOfEvent>
      {words.files.situation} (PDF)
    </ProductLink>
  );
}

/** The chosen county's own files, in the page's language. */
export function CountyFiles({ shown }: { shown: Shown }) {
  const { route, words } = usePage();
  const { files } = words;
  const labels = {
    [files.names.bulletin]: `${files.bulletin} (PDF)`,
    [files.names.picture]: `${files.picture} (PNG)`,
    [files.names.table]: `${files.table} (CSV)`,
    "places.geojson": `${files.table} (GeoJSON)`,
  };
  return (
    <section class="close-up">
      <h2>{files.ofCounty}</h2>
      <ul class="files read">
        {Object.entries(labels).map(([name, label]) => (
          <li>
            <ProductLink shown={shown} name={name} county={route.county}>
              {label}
            </ProductLink>
          </li>
        ))}
        <li>
          <SituationLink shown={shown} />
        </li>
      </ul>
    </section>
  );
}

export function Files({ shown }: { shown: Shown }) {
  const { client, route, words } = usePage();
  const names = [...new Set([...shown.products, "wmts.xml"])].filter(
    (name) => client.token ?? !name.startsWith("inspections."),
  );
  return (
    <>
      {route.county && <CountyFiles shown={shown} />}
      {Object.entries(words.files.groups).map(([group, title]) => (
        <section>
          <h2>{title}</h2>
          <ul class={`files ${group}`}>
            {names
              .filter((name) => groupOf(name) === group)
              .map((name) => (
                <li>
                  <ProductLink shown={shown} name={name}>
                    {labelOf(name, words)}
                  </ProductLink>
                </li>
              ))}
            {group === "read" && !route.county && (
              <li>
                <SituationLink shown={shown} />
              </li>
            )}
          </ul>
        </section>
      ))}
      <section>
        <h2>{words.files.feeds}</h2>
        <ul class="files read">
          {Object.entries(words.files.feedNames).map(([path, label]) => (
            <li>
              <a href={apiUrl(path)}>{label}</a>
            </li>
          ))}
        </ul>
      </section>
      <a href={linkTo({ event: shown.quake.id, version: String(shown.version?.version) })}>{words.files.link}</a>
    </>
  );
}
