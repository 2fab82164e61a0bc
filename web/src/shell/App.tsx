import { useEffect, useErrorBoundary, useMemo } from "preact/hooks";

import type { Legends, Messages } from "../api/types";
import { useOutbox } from "../checks/outbox";
import { layersFrom } from "../state/layers";
import { useLive } from "../state/live";
import { PageContext } from "../state/page";
import { useResourceFrom } from "../state/resource";
import { useRoute } from "../state/route";
import { useClient, useSession } from "../state/session";
import { en } from "../text/en";
import { formatFor } from "../text/format";
import { ro } from "../text/ro";
import { serverTextFor } from "../text/server";
import { Body } from "./Body";
import { TopBar } from "./TopBar";

export function App() {
  const route = useRoute();
  const [client, setToken] = useClient();
  const live = useLive(client);
  const session = useSession(client, setToken, live.connections);
  const outbox = useOutbox(session, live);
  const words = /^(ro|mo)\b/.test(route.lang ?? navigator.language) ? ro : en;
  const format = useMemo(() => formatFor(words.locale), [words]);
  // Both are read again on each connection, since the server may have been upgraded meanwhile.
  const messages = useResourceFrom<Messages>(client, "messages", { revision: live.connections });
  const legends = useResourceFrom<Legends>(client, "legends", { revision: live.connections });
  const serverText = serverTextFor(words.language, messages.data);
  const layers = layersFrom(legends.data, words.language);
  // If drawing throws, the page says so. Otherwise an old map would stay on show and look current.
  const [fault, retry] = useErrorBoundary((error: unknown) => console.error(error)) as [unknown, () => void];
  useEffect(() => {
    const timer = fault ? setTimeout(retry, 5_000) : undefined;
    return () => clearTimeout(timer);
  }, [fault, retry]);

  useEffect(() => {
    document.documentElement.lang = words.locale;
    document.documentElement.classList.toggle("wall", Boolean(route.wall));
  }, [words, route.wall]);

  if (fault) {
    return (
      <p class="banner fault" role="alert">
        {words.alerts.broken}
      </p>
    );
  }
  return (
    <PageContext.Provider
      value={{ ...session, route, live, outbox, words, format, serverText, layers, layersError: legends.error }}
    >
      <TopBar />
      <Body />
    </PageContext.Provider>
  );
}
