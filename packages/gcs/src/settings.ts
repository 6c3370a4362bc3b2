import { httpUrlOf, invalidInput } from '@snapset/core';

export interface GcsSettings {
  gcsEndpoint?: string;
  billingProject?: string;
  signRequest?: boolean;
}

export interface Endpoint {
  origin: string;
  /** The path under which a gateway serves the API. It is empty, or starts with a slash. */
  basePath: string;
  needsCredentials: boolean;
}

/** The option wins over `STORAGE_EMULATOR_HOST`. As in Google's libraries, an emulator is sent no credentials. */
export function endpointOf({ gcsEndpoint, signRequest = true }: GcsSettings): Endpoint {
  const emulator = process.env.STORAGE_EMULATOR_HOST?.trim();
  if (gcsEndpoint === undefined && emulator)
    return { ...parseEndpoint(emulator, 'http', 'STORAGE_EMULATOR_HOST'), needsCredentials: false };
  const address = parseEndpoint(gcsEndpoint?.trim() ?? 'storage.googleapis.com', 'https', '--gcs-endpoint');
  return { ...address, needsCredentials: signRequest };
}

function parseEndpoint(text: string, defaultScheme: string, source: string): Omit<Endpoint, 'needsCredentials'> {
  const url = httpUrlOf(text.includes('://') ? text : `${defaultScheme}://${text}`);
  if (!url || url.username || url.password || url.search) {
    // The text is not quoted, because it may hold a password.
    throw invalidInput(
      `${source} is not the address of a server`,
      'Write it like https://storage.googleapis.com or http://localhost:4443.',
    );
  }
  // Some of Google's tools want the API's own path in this setting, and others add it.
  return { origin: url.origin, basePath: url.pathname.replace(/(\/storage\/v1)?\/*$/, '') };
}
