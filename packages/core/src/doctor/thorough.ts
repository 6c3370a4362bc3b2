// `doctor --thorough`: the tests that snapset's own servers pass, on the user's, in a scratch prefix.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { pull } from '../consume/pull';
import { removeTree } from '../disk/files';
import { hasCode } from '../errors';
import { VERSIONS_FOLDER } from '../format/keys';
import { MIB } from '../format/limits';
import { gc } from '../gc/collect';
import { verify } from '../inspect/verify';
import { listPrefixes } from '../manifest/create';
import type { Dataset, ScratchManifest } from '../manifest/dataset';
import { manifestInObjects } from '../manifest/manifest-store';
import { publish } from '../publish/publish';
import { abortable } from '../runtime/concurrency';
import { withDeadline } from '../runtime/runtime';
import { createMemoryStore } from '../stores/memory';
import type { ReliableStore } from '../stores/reliable-store';
import type { ManifestStore } from '../stores/types';
import { manifestStoreCases, objectStoreCases, uploadCases } from '../testing/conformance';
import { type Checks, ok, warn } from './findings';

/** Under versions/, where a publisher may write, and not named like a prefix, so that no collector takes it meanwhile. */
const SCRATCH = `${VERSIONS_FOLDER}doctor-`;
const SCRATCH_PATTERN = /^versions\/doctor-(\d+)-[0-9a-f]{16}\/$/;
const ABANDONED_AFTER_MS = 24 * 3_600_000;
/** The cases make single attempts, under no watchdog. */
const CASE_TIMEOUT_MS = 10 * 60_000;

export async function runThoroughChecks(dataset: Dataset, checks: Checks, signal?: AbortSignal): Promise<void> {
  const { runtime, objects } = dataset;
  const scratch = `${SCRATCH}${runtime.now()}-${runtime.token()}/`;
  const manifests: ScratchManifest[] = [];
  let count = 0;
  const nextFolder = (): string => `${scratch}${++count}/`;
  const runCase = (name: string, run: (signal: AbortSignal) => Promise<unknown>): Promise<boolean> =>
    checks.run(name, () =>
      withDeadline(runtime, CASE_TIMEOUT_MS, signal, async (bounded) => {
        try {
          await abortable(run(bounded), bounded);
          return ok('passed');
        } catch (error) {
          assert.ok(signal?.aborted || !bounded.aborted, 'no result after ten minutes');
          throw error;
        }
      }),
    );

  try {
    for (const { name, run } of [...objectStoreCases, ...(objects.takesParts ? uploadCases : [])])
      await runCase(`the store ${name}`, (signal) => run(objects.below(nextFolder(), signal)));

    const location = dataset.location ?? (await dataset.wantedLocation());
    const scratchManifest = async (): Promise<ManifestStore | undefined> => {
      const opened = location && (await dataset.openScratchManifest(location, nextFolder()));
      if (opened) manifests.push(opened);
      return opened?.store;
    };
    const canScratch = !location || (await isAllowed(await scratchManifest(), signal));
    for (const { name, run } of manifestStoreCases) {
      if (canScratch) {
        await runCase(`the manifest ${name}`, async (signal) =>
          run((await scratchManifest()) ?? manifestInObjects(objects.wrap(objects.below(nextFolder(), signal)))),
        );
      } else
        checks.skip(
          `the manifest ${name}`,
          'it needs a scratch manifest, which a custom store or this policy does not give',
        );
    }

    // With the manifest elsewhere the objects' store may ignore conditions, so the round trip keeps its own apart too.
    const inMemory = manifestInObjects(objects.wrap(createMemoryStore()));
    const manifest = location && ((canScratch && (await scratchManifest())) || inMemory);
    await roundTrip(dataset.sibling(objects.below(nextFolder()), manifest), checks, signal);
  } finally {
    // The scratch prefix is removed even after Ctrl-C.
    await checks.run('clean-up', async () => {
      await removeScratch(objects, scratch, runtime.now());
      const left = await Promise.allSettled(manifests.map((each) => each.remove()));
      if (left.every(({ status }) => status === 'fulfilled')) return ok('the scratch prefix is gone');
      return warn('scratch items stay in the table', `Delete those whose key contains ${scratch}.`);
    });
  }
}

async function isAllowed(store: ManifestStore | undefined, signal?: AbortSignal): Promise<boolean> {
  const refused = (error: unknown): undefined => {
    if (!hasCode(error, 'access_denied')) throw error;
  };
  return (await store?.read(undefined, { signal }).catch(refused)) !== undefined;
}

async function roundTrip(dataset: Dataset, checks: Checks, signal?: AbortSignal): Promise<void> {
  const dir = fs.mkdtempSync(join(os.tmpdir(), 'snapset-doctor-'));
  // This is large enough to go through the worker threads, as real transfers do.
  const model = randomBytes(26 * MIB);
  const release = (note: string): ReturnType<typeof publish> =>
    publish(
      dataset,
      [
        { path: 'model', content: model },
        { path: 'note', content: note },
      ],
      { gc: false, signal },
    );
  const expectPulls = async (note: string): Promise<number> => {
    const { path, fetchedBytes } = await pull(dataset, dir, { signal });
    assert.ok(fs.readFileSync(join(path, 'model')).equals(model), 'the pulled file differs');
    assert.equal(fs.readFileSync(join(path, 'note'), 'utf8'), note);
    return fetchedBytes;
  };
  const steps: Record<string, Parameters<Checks['run']>[1]> = {
    publish: async () => ok(`${(await release('first')).uploadedBytes} bytes uploaded`),
    pull: async () => ok(`${await expectPulls('first')} bytes fetched`),
    async update() {
      const { uploadedBytes, copiedBytes, warnings } = await release('second');
      const detail = `${uploadedBytes} bytes uploaded, ${copiedBytes} copied, ${await expectPulls('second')} fetched`;
      return warnings.length > 0 ? warn(detail, warnings.join('. ')) : ok(detail);
    },
    async collection() {
      const { deletedObjects } = await gc(dataset, { keep: 1, grace: 0, signal });
      assert.equal((await listPrefixes(dataset.objects, signal)).length, 1, 'the old prefix is still listed');
      assert.ok((await verify(dataset, { signal })).ok, 'the retained version does not verify');
      return ok(`${deletedObjects} objects deleted`);
    },
  };
  try {
    let isSound = true;
    for (const [name, step] of Object.entries(steps)) {
      if (isSound) isSound = await checks.run(name, step);
      else checks.skip(name, 'an earlier check failed');
    }
  } finally {
    await removeTree(dir);
  }
}

/** With those of runs that were killed. */
async function removeScratch(objects: ReliableStore, own: string, now: number): Promise<void> {
  const isAbandoned = (key: string): boolean => now - Number(SCRATCH_PATTERN.exec(key)?.[1]) > ABANDONED_AFTER_MS;
  const folders = (await objects.list(VERSIONS_FOLDER, { shallow: true })).map(({ key }) => key).filter(isAbandoned);
  for (const folder of [own, ...folders]) {
    const keys = (await objects.list(folder, {})).map(({ key }) => key);
    await objects.delete([...keys, folder], {});
    const left = (await objects.list(folder, {})).filter(({ key }) => key !== folder);
    assert.equal(left.length, 0, `${left.length} objects stay under ${folder}`);
  }
}
