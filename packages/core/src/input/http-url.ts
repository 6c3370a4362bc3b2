/** Undefined unless the text is an `http://` or `https://` URL. */
export function httpUrlOf(text: string): URL | undefined {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}
