import { noise } from './trees';

export const LAYOUTS = ['packed', 'shared', 'delta', 'files'];

const [model, table] = [noise(600_000, 'model'), noise(600_000, 'table')];

/** A set in which each step changes a few bytes of one file, and leaves another alone. */
export function filesAtStep(step) {
  return { n: `${step}`, 'model.bin': Buffer.from(model).fill(step, 1000, 1010), 'tables/a b.bin': table };
}
