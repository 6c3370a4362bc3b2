export interface Progress {
  phase: 'scan' | 'upload' | 'download' | 'verify';
  /** Bytes of file content handled so far in this phase, before compression. */
  bytes: number;
  totalBytes: number;
}

/** Accepted by every call that can take long. */
export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Starts a phase. Call the result with each further number of bytes. */
export function track(options: CallOptions, phase: Progress['phase'], totalBytes: number): (bytes: number) => void {
  let done = 0;
  const advance = (bytes: number): void => {
    done += bytes;
    options.onProgress?.({ phase, bytes: done, totalBytes });
  };
  advance(0);
  return advance;
}
