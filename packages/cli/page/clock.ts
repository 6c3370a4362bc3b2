let offsetMs = 0;

/** The server's time, so that a browser with a wrong clock does not show wrong ages. */
export function now(): number {
  return Date.now() + offsetMs;
}

export function setClock(serverTime: string): void {
  offsetMs = Date.parse(serverTime) - Date.now();
}
