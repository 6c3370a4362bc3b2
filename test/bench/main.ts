// npm run bench -- [--rounds 3] [--only PART,…] [--chart docs/performance.svg] [--checkpoints FOLDER,FOLDER] [--shrink 64]
// --last-release adds the last release to the tools that are compared.
// --shrink divides the sizes of the parts mirror-first, mirror-update and via, to see quickly that they work.
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { checkpoints } from './checkpoints';
import { coldTransfers } from './cold';
import { draftCommits } from './drafts';
import { rolloutRequests } from './fleet';
import { sources, tools } from './harness';
import { host } from './host';
import { listManyDatasets } from './list';
import * as machine from './machine';
import * as mirrors from './mirrors';
import { requestCounts } from './requests';
import { LAST_RELEASE, lastRelease } from './tools';
import * as updates from './updates';
import { coldWorkersViaCache } from './via';

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '3' },
    only: { type: 'string' },
    chart: { type: 'string' },
    checkpoints: { type: 'string' },
    'last-release': { type: 'boolean' },
    shrink: { type: 'string', default: '1' },
  },
});
const rounds = [...Array(Number(flags.rounds)).keys()];
const shrink = Number(flags.shrink);
if (!(shrink >= 1)) throw new Error('--shrink takes a number, 1 or more');

if (flags['last-release']) tools[LAST_RELEASE] = lastRelease();

const PARTS = {
  cold: () => coldTransfers(rounds, flags.chart),
  'start-up': () => machine.startUp(rounds),
  cores: () => machine.cores(rounds),
  'event-loop': () => machine.eventLoops(rounds),
  'large-files': () => machine.largeFiles(rounds),
  'many-files': machine.manyFiles,
  pairs: () => updates.realPairs(rounds),
  'one-percent': () => updates.onePercent(rounds, sources.small()),
  insertion: () => updates.insertion(rounds, sources.large()),
  sets: () => updates.setsOnCeph(rounds),
  directory: () => updates.setsInADirectory(rounds),
  storage: updates.storageAfterManyUpdates,
  rewritten: () => updates.rewrittenFile(rounds),
  checkpoints: () => checkpoints(rounds, flags.checkpoints?.split(',')),
  'delta-memory': updates.deltaMemory,
  rollout: rolloutRequests,
  drafts: draftCommits,
  host,
  'mirror-first': () => mirrors.firstMirror(rounds, shrink),
  'mirror-update': () => mirrors.smallUpdate(shrink),
  'mirror-idle': mirrors.upToDate,
  list: () => listManyDatasets(rounds),
  requests: requestCounts,
  via: () => coldWorkersViaCache(shrink),
};
const chosen = flags.only?.split(',') ?? Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name)))
  throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);

const versions = Object.entries(tools).map(([name, tool]) => {
  const [command, ...args] = tool.version();
  return `${name} ${/\d+\.\d+\.\d+/.exec(execFileSync(command, args, { encoding: 'utf8' }))}`;
});
console.log(`${os.cpus().length} cores of ${os.cpus()[0].model}; Node ${process.version}; ${versions.join(', ')}`);
console.log(`${rounds.length} rounds.\n`);
for (const name of chosen) console.log(`${await PARTS[name]()}\n`);
