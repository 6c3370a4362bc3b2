/** Keeps the values that were used last, so that memory does not grow with all that has ever been looked at. */
export class RecentlyUsed<T> {
  private readonly entries = new Map<string, { value: T; lifetime: AbortController }>();

  constructor(private readonly limit: number) {}

  /** The signal that `create` gets aborts when the value is dropped. */
  get(key: string, create: (signal: AbortSignal) => T): T {
    const lifetime = new AbortController();
    const entry = this.entries.get(key) ?? { value: create(lifetime.signal), lifetime };
    this.entries.delete(key);
    this.entries.set(key, entry);
    this.shrinkTo(this.limit);
    return entry.value;
  }

  clear(): void {
    this.shrinkTo(0);
  }

  private shrinkTo(size: number): void {
    for (const [key, { lifetime }] of this.entries) {
      if (this.entries.size <= size) return;
      this.entries.delete(key);
      lifetime.abort();
    }
  }
}
