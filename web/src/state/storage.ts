/** A browser may be set to refuse storage, and the page must still work. */
export function withStorage<T>(access: () => T): T | null {
  try {
    return access();
  } catch {
    return null;
  }
}
