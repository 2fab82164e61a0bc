import { useEffect, useErrorBoundary, useMemo } from "preact/hooks";

import { useLive } from "../state/live";
import { PageContext } from "../state/page";
import { useRoute } from "../state/route";
import { useClient, useSession } from "../state/session";
import { en } from "../text/en";
import { formatFor } from "../text/format";
import { ro } from "../text/ro";
import { Body } from "./Body";
import { TopBar } from "./TopBar";

export function App() {
  const route = useRoute();
  const [client, setToken] = useClient();
  const live = useLive(client);
  const session = useSession(client, setToken, live.connections);
  const words = /^(ro|mo)\b/.test(route.lang ?? navigator.language) ? ro : en;
  const format = useMemo(() => formatFor(words.locale), [words]);
  // Otherwise a fault in drawing would leave an old map under a running clock.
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
    <PageContext.Provider value={{ ...session, route, live, words, format }}>
      <TopBar />
      <Body />
    </PageContext.Provider>
  );
}
