// npm run bench -- [--rounds 3] [--only PART,…] [--chart docs/performance.svg] [--checkpoints FOLDER,FOLDER]
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { checkpoints } from './checkpoints';
import { coldTransfers } from './cold';
import { draftCommits } from './drafts';
import { rolloutRequests } from './fleet';
import { sources, tools } from './harness';
import { host } from './host';
import * as machine from './machine';
import * as updates from './updates';

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '3' },
    only: { type: 'string' },
    chart: { type: 'string' },
    checkpoints: { type: 'string' },
  },
});
const rounds = [...Array(Number(flags.rounds)).keys()];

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
