import { useEffect, useState } from "preact/hooks";

import { type ApiError, asApiError, type Client } from "../api/client";
import { usePage } from "./page";

const retryMs = 3_000;

export interface Resource<T> {
  data?: T;
  error?: ApiError;
}

interface Options {
  /** What the document is about. If only the path changes, the old answer stays on show until the new one comes. */
  subject?: string;
  /** The path is read again when this changes. */
  revision?: unknown;
  /** After a failure that may pass, the old answer stays beside the error. */
  outlastsFailure?: boolean;
}

/** Reads a JSON document, and tries again after a failure that may pass. With no path, reads nothing. */
export function useResource<T>(path: string | undefined, options?: Options): Resource<T> {
  return useResourceFrom(usePage().client, path, options);
}

/** The same, for App, which provides the page's context and so cannot read it. */
export function useResourceFrom<T>(
  client: Client,
  path: string | undefined,
  { subject = path, revision, outlastsFailure }: Options = {},
): Resource<T> {
  const [answer, setAnswer] = useState<Resource<T> & { subject?: string }>({});

  useEffect(() => {
    if (!path) return;
    let isWanted = true;
    const read = () => {
      if (!isWanted) return;
      client.get<T>(path).then(
        (data) => isWanted && setAnswer({ subject, data }),
        (cause: unknown) => {
          const error = asApiError(cause);
          const isKept = outlastsFailure && error.mayPass;
          if (isWanted) setAnswer((old) => ({ ...(isKept && old.subject === subject && old), subject, error }));
          if (error.mayPass) setTimeout(read, retryMs);
        },
      );
    };
    read();
    return () => (isWanted = false);
  }, [client, path, subject, revision, outlastsFailure]);

  return path && answer.subject === subject ? answer : {};
}
