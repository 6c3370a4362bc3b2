// The source has no file for threads to run, so their tests go through the built package.
import { launch } from './cli';
import { writeTree } from './trees';

const SPY = `const seen = { threads: 0, ownPackRequests: 0 };
  process.on('worker', (worker) => worker.on('message', (said) => { seen.threads += said === 'ready'; }));
  require('node:diagnostics_channel').subscribe('http.client.request.start', ({ request }) => {
    seen.ownPackRequests += request.path.includes('/packs/');
  });
  process.on('exit', () => console.log(JSON.stringify(seen)));`;

/** Runs Node, and says how many threads it started, and how many requests for packs it left to none of them. */
export async function watchingThreads(args, options = {}) {
  return threadsSeenBy(launch(process.execPath, ['-r', writeSpy(), ...args], options));
}

export const writeSpy = () => `${writeTree({ 'spy.cjs': SPY })}/spy.cjs`;

/** For a program that has loaded the spy. */
export async function threadsSeenBy({ ended }) {
  const { stdout, ...rest } = await ended;
  return { ...rest, ...JSON.parse(stdout.trim().split('\n').at(-1)) };
}
