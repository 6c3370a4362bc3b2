import { hasCode, SnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { INDEX_NAME, PROBE_ID, packName } from '../format/keys';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions } from '../input/options';
import { listPrefixes } from '../manifest/create';
import { type Dataset, describeLocation } from '../manifest/dataset';
import { swapManifest } from '../manifest/swap';
import { DOCTOR } from '../options';
import { honoursConditions, withScratchPrefix } from '../stores/probe';
import { type CheckResult, Checks, type Finding, ok, warn } from './findings';
import { runThoroughChecks } from './thorough';

export interface DoctorOptions {
  // Generated from the table of options: DOCTOR
  /** Also run the conformance cases, a race of writers and a whole round trip, in a scratch prefix. */
  thorough?: boolean;
  // End of the generated part.
  signal?: AbortSignal;
}

export interface DoctorResult {
  url: string;
  ok: boolean;
  findings: Finding[];
}

const ALLOW_COPIES = 'Allow reading and writing under versions/.';

/** Tries what a publisher needs of the store, in a scratch prefix that it removes again. */
export async function doctor(dataset: Dataset, options: DoctorOptions = {}): Promise<DoctorResult> {
  const { signal, thorough } = parseOptions({ ...shapeOf(DOCTOR), signal: callOptions.signal }, options);
  const checks = new Checks();

  const readable = await checks.run('read', async () => {
    const copy = await dataset.read(signal);
    return ok(
      copy
        ? `revision ${copy.manifest.revision}, in ${describeLocation(dataset.location)}`
        : 'nothing is published yet',
    );
  });
  const writable = readable && !dataset.objects.capabilities.isReadOnly;
  let canWrite = false;
  if (writable) {
    await checks.run('list', async () => ok(`${(await listPrefixes(dataset.objects, signal)).length} prefixes`));
    canWrite = await checkObjects(dataset, checks, signal);
    if (canWrite) await checks.run('conditional writes', () => checkConditions(dataset, signal));
  }
  const reason = readable && !writable ? 'the store is read-only' : 'an earlier check failed';
  for (const name of ['list', 'write', 'metadata', 'ranges', 'copy', 'delete', 'conditional writes'])
    checks.skip(name, reason);
  for (const { check, detail, remedy } of (await dataset.advice()?.observations(signal)) ?? [])
    await checks.run(check, async () => (remedy ? warn(detail, remedy) : ok(detail)));
  if (thorough && canWrite) await runThoroughChecks(dataset, checks, signal);
  else if (thorough) checks.skip('thorough', reason);
  const { findings } = checks;
  return { url: dataset.url, ok: findings.every(({ result }) => result !== 'fail'), findings };
}

async function checkConditions(dataset: Dataset, signal?: AbortSignal): Promise<CheckResult> {
  const location = dataset.location ?? (await dataset.wantedLocation());
  if (location) {
    // A swap that changes nothing but the revision proves write access to the table.
    const options = { signal, repeatable: true, evenIfReadOnly: true };
    if (await dataset.read(signal)) await swapManifest(dataset, (manifest) => manifest, options);
    else await dataset.tryLocation(location, signal);
    return ok(`not needed of the objects' store: the manifest is in ${describeLocation(location)}`);
  }
  if (await honoursConditions(dataset.objects, dataset.runtime, signal)) return ok('honoured');
  throw new SnapsetError('unsupported', 'ignored or refused, so commits could be lost', {
    hint: 'Keep the manifest in DynamoDB: add --manifest dynamodb://TABLE to the first publish.',
  });
}

function checkObjects(dataset: Dataset, checks: Checks, signal?: AbortSignal): Promise<boolean> {
  const { objects, runtime } = dataset;
  const body = Buffer.from('snapset doctor');
  const stamp = { version: PROBE_ID, sha256: sha256Hex(body) };
  const versionStampOf = async (key: string): Promise<string | undefined> => {
    const found = await objects.readSmall(key, { signal });
    return typeof found === 'string' ? undefined : found.stamp?.version;
  };
  return withScratchPrefix(objects, runtime, [INDEX_NAME, 'packs/'], async (prefix) => {
    const original = `${prefix}/${INDEX_NAME}`;
    const copy = `${prefix}/${packName(stamp.sha256)}`;
    const written = await checks.run('write', async () => {
      try {
        await objects.put(original, body, { stamp, signal });
        return ok('allowed');
      } catch (error) {
        if (!hasCode(error, 'access_denied')) throw error;
        const hint = await dataset.advice()?.onDeniedWrite(original, signal);
        throw hint ? new SnapsetError(error.code, error.message, { hint }) : error;
      }
    });
    if (!written) return false;
    await checks.run('metadata', async () =>
      (await versionStampOf(original)) === stamp.version
        ? ok('stamps are kept')
        : warn(
            'stamps are dropped; hashes are still checked',
            'Let x-amz-meta-* or x-ms-meta-* headers through any proxy.',
          ),
    );
    await checks.run('ranges', async () =>
      (await objects.honoursRanges(original, signal))
        ? ok('honoured')
        : warn('ignored, so updates fetch whole objects', 'Let the Range header through any proxy.'),
    );
    await checks.run('copy', async () => {
      const restamp = { ...stamp, version: 'f'.repeat(64) };
      const outcome = await objects
        .copy(original, copy, { stamp: restamp, size: body.length, signal })
        .catch((error) => {
          if (hasCode(error, 'unsupported', 'access_denied')) return error;
          throw error;
        });
      const consequence = 'so each publish uploads everything';
      if (outcome instanceof SnapsetError)
        return warn(`${outcome.message}; ${consequence}`, outcome.hint || ALLOW_COPIES);
      if (outcome === 'missing') return warn(`the source is not found, ${consequence}`, ALLOW_COPIES);
      if ((await versionStampOf(copy)) !== stamp.version) return ok('copies take a new stamp');
      throw new SnapsetError('unsupported', 'a copy keeps its old stamp', {
        hint: 'Always publish to this store with --full.',
      });
    });
    await checks.run('delete', () => objects.delete([copy], { signal }).then(() => ok('allowed')));
    return true;
  });
}
