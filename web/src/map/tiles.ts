import L from "leaflet";

import { asApiError, type Client } from "../api/client";
import type { Grid } from "../api/types";

const tilePx = 256;
const retryMs = 3_000;

export function boundsOf({ west_lon, north_lat, step_arcsec, columns, rows }: Grid): L.LatLngBounds {
  const step = step_arcsec / 3600;
  return L.latLngBounds([north_lat - (rows - 1) * step, west_lon], [north_lat, west_lon + (columns - 1) * step]);
}

/** A layer of one version. Its tiles come through fetch, since an image element cannot send a token. */
export class ShakingTiles extends L.GridLayer {
  private readonly requests = new Map<HTMLElement, AbortController>();
  private readonly missing = new Set<HTMLElement>();

  /** A gap looks like ground that did not shake, so `onGaps` is told whether there is one. */
  constructor(
    private readonly client: Client,
    private readonly path: string,
    bounds: L.LatLngBounds,
    private readonly onGaps: (hasGaps: boolean) => void,
  ) {
    super({ bounds, tileSize: tilePx, maxNativeZoom: 10, noWrap: true });
    this.on("tileunload", ({ tile }) => {
      this.requests.get(tile)?.abort();
      this.requests.delete(tile);
      if (this.missing.delete(tile)) this.onGaps(this.missing.size > 0);
    });
  }

  protected override createTile({ x, y, z }: L.Coords, done: L.DoneCallback): HTMLElement {
    const tile = Object.assign(document.createElement("canvas"), { width: tilePx, height: tilePx });
    const request = new AbortController();
    this.requests.set(tile, request);
    const load = async () => {
      try {
        const response = await this.client.fetch(`${this.path}/${z}/${x}/${y}.png`, { signal: request.signal });
        const picture = await createImageBitmap(await response.blob());
        tile.getContext("2d")?.drawImage(picture, 0, 0, tilePx, tilePx);
        picture.close();
        this.missing.delete(tile);
      } catch (error) {
        if (request.signal.aborted) return;
        this.missing.add(tile);
        setTimeout(() => void load(), asApiError(error).mayPass ? retryMs : 10 * retryMs);
      }
      if (request.signal.aborted) return;
      this.onGaps(this.missing.size > 0);
      done(undefined, tile);
    };
    void load();
    return tile;
  }
}
