const SECRET_VARIABLES = ['AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN', 'AZURE_STORAGE_KEY', 'AZURE_CLIENT_SECRET'];
/** Shorter than any real secret, and likely to be part of an ordinary word. */
const SHORTEST_SECRET = 8;

/** Services repeat parts of a request in their refusals, and SDKs repeat URLs. */
export function redact(text: string): string {
  let redacted = text
    .replace(/\b(sig|signature|credential|[\w-]*token|[\w-]*secret|password|AccountKey)=[^\s&;,'"<]+/gi, '$1=…')
    .replace(/(signature found in the HTTP request )'[^']*'/gi, '$1…')
    .replace(/((?:string to sign|Canonical String)\b)[^']*'.*/gis, '$1 …')
    .replace(/(\w:\/\/)[^\s/@]+@/g, '$1…@')
    .replace(/\b(A[KS]IA)[A-Z0-9]{12}([A-Z0-9]{4})\b/g, '$1…$2');
  for (const name of SECRET_VARIABLES) {
    const secret = process.env[name] ?? '';
    if (secret.length >= SHORTEST_SECRET) redacted = redacted.replaceAll(secret, '…');
  }
  return redacted;
}
