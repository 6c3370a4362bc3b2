import { pull } from '@snapset/snapset';
import { tempDir } from './cleanup';
import { nudged, revised, table, weights } from './edits';
import { currentTree, MIB, readTree, writeTree } from './trees';

/** The files of `count` versions in a row, each with small changes all over. */
export function trainingSteps(count, { modelBytes = 2 * MIB, share = 0.005, rows = 20_000 } = {}) {
  const steps = [{ 'model.bin': weights(modelBytes), 'rows.csv': table(rows), note: '0' }];
  for (let step = 1; step < count; step++) {
    const before = steps.at(-1);
    steps.push({
      'model.bin': nudged(before['model.bin'], share, step),
      'rows.csv': revised(before['rows.csv'], step),
      note: `${step}`,
    });
  }
  return steps;
}

/** The bytes of objects that `action` downloads from a spy store. */
export async function bytesFetched(store, action) {
  let bytes = 0;
  store.after = ({ method, key, options: { range } }, result) => {
    if (method === 'get' && key.startsWith('versions/')) bytes += range ? range.end - range.start : (result.size ?? 0);
  };
  await action();
  store.after = () => {};
  return bytes;
}

/** Pulls, checks every byte of the result, and returns what that downloaded. */
export async function pullAndCheck(store, files, dir = tempDir(), options = {}) {
  const bytes = await bytesFetched(store, () => pull(store, dir, options));
  expect(currentTree(dir)).toEqual(readTree(writeTree(files)));
  return bytes;
}
