import { status, tags, verify } from '@snapset/snapset';
import { keysOf } from './datasets';
import { spyStore } from './spy-store';

/** Memory stores all have one URL, and a mirror is told from its origin by that. */
export const namedStore = (name) => Object.assign(spyStore(), { url: `memory://${name}` });

/** Fails unless every version and every tag that the dataset names is whole. */
export async function expectWhole(url) {
  const names = [
    ...(await status(url)).versions.map(({ version }) => version),
    ...(await tags(url)).map(({ name }) => name),
  ];
  for (const version of names) expect(await verify(url, { version })).toMatchObject({ ok: true });
}

/** The keys that a mirror has to share with its origin. */
export async function mirroredKeys(url) {
  return (await keysOf(url, '')).filter((key) => !key.startsWith('consumers/'));
}

/** Another store with the same keys, as a backup or another tool would make. */
export async function cloneOf(store, name, isWanted = (_key) => true) {
  const clone = namedStore(name);
  for (const key of (await keysOf(store, '')).filter(isWanted)) {
    const { body, stamp } = await store.inner.get(key, {});
    await clone.inner.put(key, body[0], { stamp });
  }
  return clone;
}
