/** A growable list of numbers outside the JavaScript heap. A terabyte is millions of chunks: too many for objects. */
export class Column {
  private values = new Float64Array(16);
  length = 0;

  /** Zero where nothing was set. */
  get(row: number): number {
    return this.values[row] ?? 0;
  }

  set(row: number, value: number): void {
    if (row >= this.values.length) {
      const larger = new Float64Array(Math.ceil((row + 1) * 1.5));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[row] = value;
    this.length = Math.max(this.length, row + 1);
  }

  push(value: number): void {
    this.set(this.length, value);
  }
}
