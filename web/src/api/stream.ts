import { createParser } from "eventsource-parser";

import { type ApiError, asApiError, type Client } from "./client";

/** The server speaks every 10 s. A cut cable closes nothing, so silence is the only sign of it. */
const silenceLimitMs = 25_000;
const retryMs = 2_000;

export interface StreamListener {
  opened(): void;
  message(type: string, data: unknown): void;
  lost(error: ApiError): void;
}

async function readUntilLost(client: Client, listener: StreamListener, stop: AbortSignal): Promise<void> {
  const connection = new AbortController();
  const hangUp = () => connection.abort();
  stop.addEventListener("abort", hangUp);
  let watchdog = setTimeout(hangUp, silenceLimitMs);
  try {
    const response = await client.fetch("stream", { signal: connection.signal, cache: "no-store" });
    const parser = createParser({ onEvent: ({ event, data }) => listener.message(event ?? "", JSON.parse(data)) });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    listener.opened();
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(hangUp, silenceLimitMs);
      parser.feed(chunk.value);
    }
  } finally {
    clearTimeout(watchdog);
    stop.removeEventListener("abort", hangUp);
    hangUp();
  }
}

/** Reads the stream, and reconnects, until stopped or refused. EventSource cannot send a token, hence fetch. */
export async function followStream(client: Client, listener: StreamListener, stop: AbortSignal): Promise<void> {
  while (!stop.aborted) {
    const error = asApiError(await readUntilLost(client, listener, stop).catch((cause: unknown) => cause));
    if (stop.aborted) return;
    listener.lost(error);
    if (error.status === 401) return;
    await new Promise((resolve) => setTimeout(resolve, retryMs));
  }
}
