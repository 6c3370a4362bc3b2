import { sumOf } from '../format/tree';

/** Adds up the bytes of many requests, including those that are still under way. */
export class ByteCounter<Request> {
  private readonly requests = new Set<Request>();
  private endedBytes = 0;

  constructor(private readonly bytesOf: (request: Request) => number) {}

  /** Returns the function to call when that request has ended. */
  watch(request: Request): () => void {
    this.requests.add(request);
    return () => {
      if (this.requests.delete(request)) this.endedBytes += this.bytesOf(request);
    };
  }

  get underWay(): Request[] {
    return [...this.requests];
  }

  get bytesUnderWay(): number {
    return sumOf(this.underWay, this.bytesOf);
  }

  get totalBytes(): number {
    return this.endedBytes + this.bytesUnderWay;
  }
}
