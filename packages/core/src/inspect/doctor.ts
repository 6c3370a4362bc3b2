import { type ErrorCode, hasCode, SnapsetError, toSnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { INDEX_NAME, PROBE_ID, packName } from '../format/keys';
import { callOptions, parseOptions } from '../input/options';
import { listPrefixes } from '../manifest/create';
import { type Dataset, describeLocation } from '../manifest/dataset';
import { swapManifest } from '../manifest/swap';
import { honoursConditions, withScratchPrefix } from '../stores/probe';

export interface Finding {
  check: string;
  /** `warn`: snapset works, with less speed or fewer checks. `skip`: an earlier result rules the check out. */
  result: 'ok' | 'warn' | 'fail' | 'skip';
  detail: string;
  remedy?: string;
  code?: ErrorCode;
}

export interface DoctorResult {
  url: string;
  ok: boolean;
  findings: Finding[];
}

type Verdict = Omit<Finding, 'check'>;
const ok = (detail: string): Verdict => ({ result: 'ok', detail });
const warn = (detail: string, remedy: string): Verdict => ({ result: 'warn', detail, remedy });

/** Tries what a publisher needs of the store, in a scratch prefix that it removes again. */
export async function doctor(dataset: Dataset, options: { signal?: AbortSignal } = {}): Promise<DoctorResult> {
  const { signal } = parseOptions({ signal: callOptions.signal }, options);
  const findings: Finding[] = [];
  const check = async (name: string, run: () => Promise<Verdict>): Promise<boolean> => {
    const verdict = await run().catch((thrown): Verdict => {
      if (hasCode(thrown, 'aborted')) throw thrown;
      const { message, hint, code } = toSnapsetError(thrown);
      return { result: 'fail', detail: message, remedy: hint, code };
    });
    findings.push({ check: name, ...verdict });
    return verdict.result !== 'fail';
  };

  const readable = await check('read', async () => {
    const copy = await dataset.read(signal);
    return ok(
      copy
        ? `revision ${copy.manifest.revision}, in ${describeLocation(dataset.location)}`
        : 'nothing is published yet',
    );
  });
  const writable = readable && !dataset.objects.isReadOnly;
  if (writable) {
    await check('list', async () => ok(`${(await listPrefixes(dataset.objects, signal)).length} prefixes`));
    if (await checkObjects(dataset, check, signal))
      await check('conditional writes', () => checkConditions(dataset, signal));
  }
  const reason = readable && !writable ? 'the store is read-only' : 'an earlier check failed';
  for (const name of ['list', 'write', 'metadata', 'ranges', 'copy', 'delete', 'conditional writes']) {
    if (!findings.some((finding) => finding.check === name))
      findings.push({ check: name, result: 'skip', detail: reason });
  }
  return { url: dataset.url, ok: findings.every(({ result }) => result !== 'fail'), findings };
}

async function checkConditions(dataset: Dataset, signal?: AbortSignal): Promise<Verdict> {
  const location = dataset.location ?? (await dataset.wantedLocation());
  if (location) {
    // A swap that changes nothing but the revision proves write access to the table.
    if (await dataset.read(signal)) await swapManifest(dataset, (manifest) => manifest, { signal, repeatable: true });
    else await dataset.tryLocation(location, signal);
    return ok(`not needed of the objects' store: the manifest is in ${describeLocation(location)}`);
  }
  if (await honoursConditions(dataset.objects, dataset.runtime, signal)) return ok('honoured');
  throw new SnapsetError('unsupported', 'ignored or refused, so commits could be lost', {
    hint: 'Keep the manifest in DynamoDB: add --manifest dynamodb://TABLE to the first publish.',
  });
}

function checkObjects(
  { objects, runtime }: Dataset,
  check: (name: string, run: () => Promise<Verdict>) => Promise<boolean>,
  signal?: AbortSignal,
): Promise<boolean> {
  const body = Buffer.from('snapset doctor');
  const stamp = { version: PROBE_ID, sha256: sha256Hex(body) };
  const versionStampOf = async (key: string): Promise<string | undefined> => {
    const found = await objects.readSmall(key, { signal });
    return typeof found === 'string' ? undefined : found.stamp?.version;
  };
  return withScratchPrefix(objects, runtime, [INDEX_NAME, 'packs/'], async (prefix) => {
    const [original, copy] = [`${prefix}/${INDEX_NAME}`, `${prefix}/${packName(stamp.sha256)}`];
    const written = await check('write', () =>
      objects.put(original, body, { stamp, signal }).then(() => ok('allowed')),
    );
    if (!written) return false;
    await check('metadata', async () =>
      (await versionStampOf(original)) === stamp.version
        ? ok('stamps are kept')
        : warn(
            'stamps are dropped; hashes are still checked',
            'Let x-amz-meta-* or x-ms-meta-* headers through any proxy.',
          ),
    );
    await check('ranges', async () =>
      (await objects.honoursRanges(original, signal))
        ? ok('honoured')
        : warn('ignored, so updates fetch whole objects', 'Let the Range header through any proxy.'),
    );
    await check('copy', async () => {
      const restamp = { ...stamp, version: 'f'.repeat(64) };
      const outcome = await objects
        .copy(original, copy, { stamp: restamp, size: body.length, signal })
        .catch((error) => {
          if (!hasCode(error, 'unsupported', 'access_denied')) throw error;
        });
      if (outcome !== 'copied')
        return warn('refused, so each publish uploads everything', 'Allow reading and writing under versions/.');
      if ((await versionStampOf(copy)) !== stamp.version) return ok('copies take a new stamp');
      throw new SnapsetError('unsupported', 'a copy keeps its old stamp', {
        hint: 'Always publish to this store with --full.',
      });
    });
    await check('delete', () => objects.delete([copy], { signal }).then(() => ok('allowed')));
    return true;
  });
}
