import { useEffect, useState } from "preact/hooks";

import { asApiError } from "../api/client";
import type { Network } from "../api/types";
import { useIsVisible } from "./live";
import { usePage } from "./page";

const renewMs = 1_000;
const timeoutMs = 5_000;
/** Most servers have no live stations, but one that has just started may still be reading its inventory. */
const longestRestMs = 300_000;

/** The live stations, renewed each second while the tab is in sight. After a failure, the last answer stays. */
export function useNetwork(): Network | undefined {
  const { client, live } = usePage();
  const isVisible = useIsVisible();
  const [network, setNetwork] = useState<Network>();

  useEffect(() => {
    if (!isVisible || !live.connections) return;
    let isWanted = true;
    let hasStations = false;
    let restMs = renewMs;
    const read = async () => {
      if (!isWanted) return;
      const askedMs = performance.now();
      let leastMs = 0;
      try {
        const answer = await client.get<Network>("live", timeoutMs);
        hasStations = answer.stations.length > 0;
        if (isWanted) setNetwork(answer);
      } catch (error) {
        leastMs = Math.max(renewMs, 1000 * asApiError(error).retryAfterS);
      }
      restMs = hasStations ? renewMs : Math.min(3 * restMs, longestRestMs);
      setTimeout(() => void read(), Math.max(leastMs, askedMs + restMs - performance.now()));
    };
    void read();
    return () => (isWanted = false);
  }, [client, isVisible, live.connections]);

  return network;
}
