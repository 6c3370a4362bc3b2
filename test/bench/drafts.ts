// A draft's commit: against the number of parts, and against their size.
import { addPart, beginDraft } from '@snapset/snapset';
import { BUCKET } from '../services/provision';
import { noise } from '../support/trees';
import { remove, SMALL_HEADS, samples, scratch, withServer } from './harness';
import { measure } from './measure';
import { bytes, secs, table } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const AT_ONCE = 8;
const FILES_A_PART = 100;

async function commit(proxy, name, addParts) {
  const url = `s3://${BUCKET}/${name.replaceAll(/\W+/g, '-')}`;
  const { draft } = await beginDraft(url);
  const parts = await addParts(url, draft);
  proxy.takeCounts();
  const run = await measure([...SNAPSET, 'draft', 'commit', url, '--draft', draft, '--parts', `${parts}`, '--json']);
  const { requests, up, down } = proxy.takeCounts();
  const { files, copiedObjects } = JSON.parse(run.stdout);
  samples.add(`commit ${name}`, { ...run, requests, up, down });
  await measure([...SNAPSET, 'verify', url, '-q']);
  return [name, files, copiedObjects, secs(run.seconds), `${Math.round(run.peakMiB)} MiB`, requests, bytes(up + down)];
}

const smallParts = (parts) => async (url, draft) => {
  const waiting = [...Array(parts).keys()];
  const addNext = async () => {
    for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
      const file = (_, n) => ({ path: `part-${part}/${n}`, content: noise(1000, `${part} ${n}`) });
      await addPart(Array.from({ length: FILES_A_PART }, file), url, { draft, part: `${part}` });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, addNext));
  return parts;
};

const largeParts = (parts) => async (url, draft) => {
  for (let part = 0; part < parts; part++) {
    const source = work.writeRandomFile(scratch('part'), work.GIB, { name: `${part}.bin`, seed: part });
    await measure([...SNAPSET, 'draft', 'add', source, url, '--draft', draft, '--part', `${part}`]);
    remove(source);
  }
  return parts;
};

export async function draftCommits() {
  const cases = {
    '100 parts': smallParts(100),
    '1,000 parts': smallParts(1000),
    '1 GiB': largeParts(1),
    '10 GiB': largeParts(10),
  };
  const rows = [];
  for (const [name, addParts] of Object.entries(cases))
    await withServer(async (proxy) => rows.push(await commit(proxy, name, addParts)), { gateway: SMALL_HEADS });
  return table(['Commit', 'Files', 'Packs', 'Time', 'Memory', 'Requests', 'On the wire'], rows);
}
