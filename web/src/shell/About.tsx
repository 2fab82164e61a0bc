import parser from "licence-of-eventsource-parser";
import leaflet from "licence-of-leaflet";
import preact from "licence-of-preact";

import { usePage } from "../state/page";

const licences = { Leaflet: leaflet, Preact: preact, "eventsource-parser": parser };

export function About() {
  const { about } = usePage().words;
  return (
    <div class="stack">
      <p>{about.version(VSHAKE_VERSION)}</p>
      <p>{about.text}</p>
      <p>{about.data}</p>
      <a href="openapi.json">{about.api}</a>
      <h3>{about.software}</h3>
      {Object.entries(licences).map(([name, text]) => (
        <details>
          <summary lang="en">{name}</summary>
          <pre lang="en">{text}</pre>
        </details>
      ))}
    </div>
  );
}
