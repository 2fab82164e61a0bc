import { useCallback, useEffect, useMemo, useState } from "preact/hooks";

import { asApiError, Client } from "../api/client";
import type { TokenHolder } from "../api/types";
import { adjust, currentRoute } from "./route";
import { withStorage } from "./storage";

const storageKey = "vshake.token";

export interface Session {
  client: Client;
  holder: TokenHolder | undefined;
  /** Throws ApiError for a token that the server refuses. */
  signIn: (token: string, remember: boolean) => Promise<void>;
  signOut: () => void;
}

export const mayEnterData = (holder?: TokenHolder) => holder?.role === "ingest" || holder?.role === "operator";

/** With no county, whether it may check anywhere at all. */
export function mayCheck(holder?: TokenHolder, county?: string): boolean {
  if (holder?.role !== "field") return holder?.role === "operator";
  return !county || holder.counties.length === 0 || holder.counties.includes(county);
}

function forgetToken(): void {
  withStorage(() => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(storageKey)));
}

export function useClient(): [Client, (token: string | null) => void] {
  const [token, setToken] = useState(() =>
    withStorage(() => sessionStorage.getItem(storageKey) ?? localStorage.getItem(storageKey)),
  );
  return [useMemo(() => new Client(token), [token]), setToken];
}

/** The token is checked again at each connection, since it may have been revoked. */
export function useSession(client: Client, setToken: (token: string | null) => void, connections: number): Session {
  const [holder, setHolder] = useState<TokenHolder>();

  useEffect(() => {
    if (!client.token) return;
    let isWanted = true;
    client.get<TokenHolder>("token").then(
      (answer) => isWanted && setHolder(answer),
      (error: unknown) => {
        if (!isWanted || asApiError(error).status !== 401) return;
        forgetToken();
        setToken(null);
      },
    );
    return () => (isWanted = false);
  }, [client, setToken, connections]);

  const home = client.token && holder?.counties?.length === 1 ? holder.counties[0] : undefined;
  useEffect(() => {
    if (home && !currentRoute().county) adjust({ county: home });
  }, [home]);

  const signOut = useCallback(() => {
    forgetToken();
    setToken(null);
  }, [setToken]);

  return {
    client,
    holder: client.token ? holder : undefined,
    async signIn(token, remember) {
      setHolder(await new Client(token).get<TokenHolder>("token"));
      forgetToken();
      withStorage(() => (remember ? localStorage : sessionStorage).setItem(storageKey, token));
      setToken(token);
    },
    signOut,
  };
}
