/** In hexadecimal. crypto.randomUUID() is missing from a page that is served over plain HTTP. */
export const randomHex = (byteCount: number) =>
  [...crypto.getRandomValues(new Uint8Array(byteCount))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
