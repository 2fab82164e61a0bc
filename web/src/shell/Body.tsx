import { useEffect, useRef } from "preact/hooks";

import { eventPath } from "../api/client";
import type { Quake } from "../api/types";
import { Checking } from "../checks/Checking";
import { MapView } from "../map/MapView";
import { Details } from "../panels/Details";
import { Summary } from "../panels/Summary";
import { useHeadline } from "../state/headline";
import { useNow, usePage } from "../state/page";
import { useResource } from "../state/resource";
import { adjust, toEvent } from "../state/route";
import { useShown } from "../state/shown";
import { marksOf, titleOf } from "../text/describe";
import { Failure } from "../widgets/Loaded";
import { Banners } from "./Banners";

function EventView({ quake }: { quake: Quake }) {
  const shown = useShown(quake);
  const { route } = usePage();
  const isFollowing = !route.event;
  const side = useRef<HTMLDivElement>(null);
  // A county may be chosen far down a list, and its answer is at the top.
  useEffect(() => [window, side.current].forEach((scroller) => scroller?.scrollTo(0, 0)), [route.county]);
  const previousId = useRef(quake.id);
  // A new earthquake resets the view, since a close-up that someone left on the screen could hide it.
  useEffect(() => {
    if (isFollowing && quake.id !== previousId.current) adjust({ ...toEvent(), layer: undefined });
    previousId.current = quake.id;
  }, [isFollowing, quake.id]);
  return (
    <Checking shown={shown}>
      <main>
        <div class="side" ref={side}>
          <Summary shown={shown} />
          <Details key={quake.id} shown={shown} />
        </div>
        <MapView shown={shown} />
      </main>
    </Checking>
  );
}

function Blank({ title, text }: { title: string; text?: string }) {
  return (
    <div class="blank">
      <h1>{title}</h1>
      <p>{text}</p>
    </div>
  );
}

export function Body() {
  const page = usePage();
  const { route, live, words } = page;
  const nowMs = useNow(60_000);
  const headline = useHeadline(live, route.county);
  const held = route.event ? live.quakes?.get(route.event) : headline;
  const linked = useResource<Quake>(route.event && live.quakes && !held ? eventPath(route.event) : undefined, {
    revision: live.connections,
  });
  // A link may name an event by an agency's id, which the stream does not use.
  const named = held ?? (linked.data && (live.quakes?.get(linked.data.id) ?? linked.data));
  // An event that has turned out to be another leads there, and is never shown as cancelled.
  const survivorId = route.event && named?.superseded_by;
  const quake = survivorId ? undefined : named;
  useEffect(() => {
    if (survivorId) adjust({ event: survivorId, version: undefined });
  }, [survivorId]);

  const title = [
    ...(live.link === "lost" ? [words.bar.links.lost] : []),
    ...(quake ? marksOf(quake).map((mark) => words.markNames[mark]) : []),
    ...(quake ? [titleOf(quake, page)] : []),
    "vshake",
  ].join(" · ");
  useEffect(() => void (document.title = title), [title]);

  function content() {
    if (live.link === "locked") {
      return (
        <main class="alone">
          <Blank title={words.empty.lockedTitle} text={words.empty.lockedText} />
        </main>
      );
    }
    if (quake) return <EventView quake={quake} />;
    // The page says that there is no earthquake only when both the status and the lists say so.
    if (route.event || live.status?.latest.event !== null || live.quakes?.size !== 0) {
      const error = route.event ? linked.error : live.unread;
      return (
        <main class="alone">
          <Blank title={error ? words.empty.unknownTitle : words.loading} />
          {error && <Failure error={error} />}
        </main>
      );
    }
    return (
      <main>
        <div class="side">
          <Blank title={words.empty.title} text={live.link === "live" ? words.empty.text : undefined} />
        </div>
        <MapView />
      </main>
    );
  }

  return (
    <>
      <Banners shown={quake} nowMs={nowMs} />
      {content()}
    </>
  );
}
