/** A growable list of numbers outside the JavaScript heap. A terabyte is millions of chunks: too many for objects. */
export class Column {
  private values: Float64Array;
  length = 0;

  constructor(expected = 16) {
    this.values = new Float64Array(expected);
  }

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
    if (row >= this.length) this.length = row + 1;
  }

  push(value: number): void {
    this.set(this.length, value);
  }
}
