import { useState } from "preact/hooks";

import { usePage } from "../state/page";
import { linkTo, toCounty } from "../state/route";
import type { Shown } from "../state/shown";
import { marksOf, titleOf } from "../text/describe";
import { ProductLink } from "../widgets/ProductLink";

function CountyChoice({ shown }: { shown: Shown }) {
  const { route, words } = usePage();
  const counties = (shown.impact.data?.counties ?? [])
    .flatMap(({ code, name }) => (code ? [{ code, name }] : []))
    .sort((a, b) => a.name.localeCompare(b.name, "ro"));
  return (
    <select
      class="grow"
      aria-label={words.impact.county}
      value={route.county ?? ""}
      onChange={(event) => location.assign(linkTo(toCounty(event.currentTarget.value)))}
    >
      <option value="">{words.summary.allCounties}</option>
      {route.county && !shown.county && <option value={route.county}>{route.county}</option>}
      {counties.map(({ code, name }) => (
        <option value={code}>{name}</option>
      ))}
    </select>
  );
}

/** Choose a county, print its bulletin, or pass the view on. */
export function Actions({ shown }: { shown: Shown }) {
  const { route, words, format, serverText } = usePage();
  const [offered, setOffered] = useState<{ url: string; isCopied: boolean }>();
  // The link names the event, so that it does not come to show a later earthquake.
  const url = new URL(linkTo({ event: shown.quake.id, wall: undefined }), location.href).href;

  async function share() {
    const marks = marksOf(shown.quake).map((mark) => words.marks[mark]);
    const title = titleOf(shown.quake, { words, format, serverText });
    const text = [...marks, `${title}.`, shown.verdict && serverText.sentence(shown.verdict)].filter(Boolean).join(" ");
    // Over plain HTTP a browser offers neither sharing nor the clipboard. The link is then shown, to be copied by hand.
    try {
      if (typeof navigator.share === "function") return await navigator.share({ text, url });
      await navigator.clipboard.writeText(url);
      setOffered({ url, isCopied: true });
    } catch (error) {
      if (!(error instanceof DOMException && error.name === "AbortError")) setOffered({ url, isCopied: false });
    }
  }

  return (
    <div class="actions close-up">
      <CountyChoice shown={shown} />
      <ProductLink shown={shown} name={words.files.names.bulletin} county={route.county} isToPrint>
        {words.summary.print}
      </ProductLink>
      <button onClick={() => void share()}>{words.summary.share}</button>
      {offered?.url === url && (
        <label aria-live="polite">
          {offered.isCopied ? words.summary.copied : words.summary.copy}
          <input readOnly value={url} onFocus={(event) => event.currentTarget.select()} />
        </label>
      )}
    </div>
  );
}
