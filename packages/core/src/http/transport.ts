// The one way in which snapset makes an HTTP request, on the calling thread or on a worker thread.
import type { LookupAddress } from 'node:dns';
import type { RequestProgress } from './request-progress';
import type { TlsSettings } from './tls-settings';

/** A request that is signed and ready to send. */
export interface HttpRequest {
  origin: string;
  /** The path and the query, exactly as they were signed. A URL would normalize them. */
  path: string;
  method: string;
  headers: Record<string, string>;
  body?: Buffer;
  /** The likely size of the response's body, if the caller knows it. */
  expectedBytes?: number;
  /** The host's addresses, if they have been looked up already. */
  addresses?: LookupAddress[];
}

export interface ResponseHead {
  statusCode: number;
  /** The names are in lower case. */
  headers: Record<string, string>;
}

/** How to connect. The calling thread resolves these once, so that a worker thread cannot connect differently. */
export interface TransportSettings {
  /** Requests with the same id may share connections. */
  id: number;
  proxy: string | undefined;
  tls: TlsSettings | undefined;
  socket: { autoSelectFamily: boolean; autoSelectFamilyAttemptTimeout: number };
  maxHeaderSize: number;
}

/** One request and its response. Wait for the head, and then make one call at a time. */
export interface Exchange {
  head: Promise<ResponseHead>;
  /** Reads the body into a buffer. Returns how much it filled, which is less only at the end of the body. */
  fill(into: Buffer): Promise<number>;
  /** The next bytes of the body that have arrived, or undefined at its end. */
  next(): Promise<Uint8Array | undefined>;
  /** Frees the connection, or closes it if the exchange is unfinished. A pending call then fails. */
  close(): void;
}

export interface Transport {
  start(request: HttpRequest, progress: RequestProgress): Exchange;
}
