/** A fact about the bucket's rules. With a remedy, it is a warning. */
export interface Observation {
  check: string;
  detail: string;
  remedy?: string;
}

/** What an adapter can tell `doctor` about its own service. */
export interface StoreAdvice {
  /** Tries the write of `key` in other ways, and returns the remedy if one is allowed. */
  onDeniedWrite(key: string, signal?: AbortSignal): Promise<string | undefined>;
  /** What the answers so far have shown, or what the service says when it is asked. */
  observations(signal?: AbortSignal): Observation[] | Promise<Observation[]>;
}
