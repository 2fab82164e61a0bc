import { useEffect, useState } from "preact/hooks";

import type { FeltForm } from "../api/types";
import { FeltSwitch } from "../operate/FeltSwitch";
import { NewEvent } from "../operate/NewEvent";
import { PassedOver } from "../operate/PassedOver";
import { SignIn } from "../operate/SignIn";
import { useNow, usePage } from "../state/page";
import { useResource } from "../state/resource";
import { adjust, linkTo, takeLinkedToken, toEvent } from "../state/route";
import { mayEnterData } from "../state/session";
import { Dialog } from "../widgets/Dialog";
import { About } from "./About";
import { EventList } from "./EventList";

const formRenewMs = 60_000;

/** The clock runs only while the server is heard, so a frozen or cut-off screen cannot pass for a quiet night. */
function Connection() {
  const { live, words, format } = usePage();
  const nowMs = useNow(1000);
  // Until a feed has answered, the page would stay quiet through an earthquake.
  const isDeaf = live.status?.feeds.some((feed) => feed.never_answered) ?? true;
  const link = live.link === "live" && isDeaf ? (live.status ? "deaf" : "connecting") : live.link;
  return (
    <p class={`connection ${link}`}>
      <span role="status">{words.bar.links[link]}</span>
      {link === "live" && <time>{format.clock(nowMs)}</time>}
    </p>
  );
}

export function TopBar() {
  const { route, live, words, holder, signOut } = usePage();
  const [open, setOpen] = useState<"events" | "create" | "passedOver" | "feltForm" | "signIn" | "about">();
  const [linkedToken, setLinkedToken] = useState<string>();
  useEffect(() => {
    const token = takeLinkedToken();
    if (!token) return;
    setLinkedToken(token);
    setOpen("signIn");
  }, [route]);
  const close = () => {
    setOpen(undefined);
    setLinkedToken(undefined);
  };
  const minute = Math.floor(useNow(formRenewMs) / formRenewMs);
  const form = useResource<FeltForm>("felt", { revision: `${live.connections} ${minute} ${open === "feltForm"}` }).data;
  const opener = (name: NonNullable<typeof open>) => <button onClick={() => setOpen(name)}>{words.bar[name]}</button>;

  return (
    <>
      <header class="bar">
        <p class="brand">
          <img src="assets/icon.svg" alt="" /> vshake <span>{words.tagline}</span>
        </p>
        {/* It opens a new tab, since a page that has been left sends no checks and may not load again. */}
        <a class="guide" href={`assets/guide.${words.language}.html`} target="_blank">
          {words.guide.link}
        </a>
        <nav>
          <a href={linkTo(toEvent())} aria-current={route.event ? undefined : "page"}>
            {words.bar.latest}
          </a>
          {live.quakes && opener("events")}
          {mayEnterData(holder) && opener("create")}
          {holder && holder.role !== "field" && opener("passedOver")}
          {holder?.role === "operator" && form?.enabled && opener("feltForm")}
          {form?.enabled && form.open && (
            <a class="invitation" href={`felt#lang=${words.language}`}>
              {words.felt.invitation}
            </a>
          )}
          <button class="roomy" aria-pressed={!!route.wall} onClick={() => adjust({ wall: route.wall ? "" : "1" })}>
            {words.bar.wall}
          </button>
          <button lang={words.otherLanguage.code} onClick={() => adjust({ lang: words.otherLanguage.code })}>
            {words.otherLanguage.name}
          </button>
          {opener("about")}
          {holder ? (
            <button title={holder.name} onClick={signOut}>
              {words.bar.signOut}
            </button>
          ) : (
            opener("signIn")
          )}
        </nav>
        <Connection />
      </header>
      {open && (
        <Dialog title={words.bar[open]} onClose={close}>
          {open === "events" && <EventList onChoice={close} />}
          {open === "create" && <NewEvent onDone={close} />}
          {open === "passedOver" && <PassedOver />}
          {open === "feltForm" && form && <FeltSwitch isOpen={form.open} onDone={close} />}
          {open === "signIn" && <SignIn linkedToken={linkedToken} onDone={close} />}
          {open === "about" && <About />}
        </Dialog>
      )}
    </>
  );
}
