import { Operate } from "../operate/Operate";
import { usePage } from "../state/page";
import { linkTo } from "../state/route";
import { mayEnterData } from "../state/session";
import type { Shown } from "../state/shown";
import { Files } from "./Files";
import { ImpactPanel } from "./ImpactPanel";
import { Stations } from "./Stations";
import { Towns } from "./Towns";
import { Versions } from "./Versions";

const panels = {
  impact: ImpactPanel,
  towns: Towns,
  stations: Stations,
  versions: Versions,
  files: Files,
  operate: Operate,
};

type Tab = keyof typeof panels;

export function Details({ shown }: { shown: Shown }) {
  const { route, words, holder } = usePage();
  const applies = (tab: Tab) => {
    // A county's places are in its Impact tab.
    if (tab === "towns" && route.county) return false;
    if (tab === "operate") return mayEnterData(holder);
    return Boolean(tab === "versions" ? shown.quake.latest_map : shown.path);
  };
  const tabs = (Object.keys(panels) as Tab[]).filter(applies);
  const chosen = tabs.find((tab) => tab === route.tab && !route.wall) ?? tabs[0];
  if (!chosen) return null;

  const Panel = panels[chosen];
  // The Operate tab pins the event, so that a new earthquake cannot become the target of the operator's next click.
  const linkOf = (tab: Tab) => linkTo({ tab, event: tab === "operate" ? shown.quake.id : route.event });
  return (
    <section class="details">
      <nav class="tabs" aria-label={words.tabs.label}>
        {tabs.map((tab) => (
          <a href={linkOf(tab)} aria-current={tab === chosen ? "page" : undefined}>
            {words.tabs[tab]}
          </a>
        ))}
      </nav>
      <div class="panel stack">
        <Panel shown={shown} />
      </div>
    </section>
  );
}
