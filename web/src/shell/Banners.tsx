import type { Quake } from "../api/types";
import { UnsentBanners } from "../checks/UnsentBanners";
import { mentionsBeside } from "../state/mentions";
import { usePage } from "../state/page";
import { linkTo, toEvent } from "../state/route";
import { marksOf, titleOf } from "../text/describe";
import { Technical } from "../widgets/Technical";

function Faults() {
  const { live, words, format, serverText } = usePage();
  const { alerts } = words;
  if (live.link === "lost") {
    return (
      <p class="banner fault">
        <strong>{alerts.lost}</strong> {live.lastHeardMs && alerts.lastHeard(format.moment(live.lastHeardMs))}
      </p>
    );
  }
  const { alarms = [], feeds = [], problems = [], ready = true } = live.status ?? {};
  const stalled = feeds.filter((feed) => feed.stalled);
  return (
    <>
      {alarms.map((alarm) => (
        <p class="banner fault">
          <strong>{alerts.alarm}</strong> {serverText.alarm(alarm)} {format.moment(alarm.time)}
        </p>
      ))}
      {stalled.map(({ name, last_success, error }) => (
        <p class="banner fault" title={(words.language === "en" && error) || undefined}>
          <strong>{alerts.stalled(name)}</strong>{" "}
          {last_success ? alerts.lastHeard(format.moment(last_success)) : alerts.neverHeard}
        </p>
      ))}
      {(problems.length > 0 || (!ready && stalled.length === 0)) && (
        <div class="banner fault">
          <strong>{alerts.problem}</strong> {problems.length > 0 && <Technical text={problems.join(" · ")} />}
        </div>
      )}
    </>
  );
}

/** What must be read before the map: faults, other earthquakes, and why this one is not to be acted on. */
export function Banners({ shown, nowMs }: { shown: Quake | undefined; nowMs: number }) {
  const page = usePage();
  const { route, live, words, format } = page;
  const latest = shown?.latest_map?.version ?? 0;
  const marks = shown ? marksOf(shown) : [];
  const version = Number(route.version);
  const { status, quakes } = live;
  const mentions =
    status && quakes ? mentionsBeside({ shown, county: route.county, nowMs }, status.latest, quakes) : [];
  return (
    <div class="banners" role="alert">
      <Faults />
      <UnsentBanners />
      {mentions.map(({ reason, quake }) => (
        <p class={`banner ${reason === "current" || reason === "elsewhere" ? "urgent" : "news"}`}>
          <strong>{words.alerts.mentions[reason]}</strong> {titleOf(quake, page)}, {format.moment(quake.time)}{" "}
          <a href={linkTo(toEvent(reason === "current" ? undefined : quake.id))}>{words.alerts.show}</a>
        </p>
      ))}
      {marks.map((mark) => (
        <p class={`banner mark ${mark}`}>{words.marks[mark]}</p>
      ))}
      {marks.length > 0 && <p class="stamp">{marks.map((mark) => words.markNames[mark]).join("\n")}</p>}
      {version < latest && (
        <p class="banner urgent">
          {words.alerts.earlier(version, latest)} <a href={linkTo({ version: undefined })}>{words.alerts.showLatest}</a>
        </p>
      )}
    </div>
  );
}
