// npm run lint:python: ruff on all the Python, and mypy on all but its tests.
// npm run test:python -- [pytest's arguments]: the wheel as a user gets it, in a fresh environment with no Node on PATH.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { BUCKET, TABLE } from '../services/provision';
import { virtualEnvironment } from '../services/python';
import startServers from '../services/setup';
import { pointAt } from '../support/endpoints';
import { installWheel } from './wheel';

const REQUIREMENTS = 'test/python/requirements.txt';
const [task, ...args] = process.argv.slice(2);
const tools = virtualEnvironment('python', REQUIREMENTS);
const run = (command, ...words) => execFileSync(command, words, { stdio: 'inherit' });

function lint() {
  run(`${tools}/ruff`, 'check', '.');
  run(`${tools}/ruff`, 'format', '--check', '.');
  run(`${tools}/mypy`, '--strict', '--cache-dir', '.cache/mypy', 'packages/python/src', 'examples');
}

async function test() {
  // Outside the checkout, where Node cannot find a package that the wheel lacks.
  const root = fs.mkdtempSync(join(os.tmpdir(), 'snapset-wheel-'));
  try {
    installWheel(root);
    await startServers();
    pointAt({});
    const env = {
      ...process.env,
      PATH: `${root}/bin`,
      PYTHONPYCACHEPREFIX: `${root}/bytecode`,
      HF_HUB_DISABLE_TELEMETRY: '1',
      ORT_DISABLE_TELEMETRY: '1',
      TEST_BUCKET: BUCKET,
      TEST_TABLE: TABLE,
      // Spark's scripts need a shell's usual tools, and Java.
      TEST_SPARK_HOME: execFileSync(`${tools}/python`, [`${tools}/find_spark_home.py`], { encoding: 'utf8' }).trim(),
      TEST_SPARK_PATH: `${tools}:${process.env.PATH}`,
    };
    const words = ['--rootdir', 'packages/python', '-p', 'no:cacheprovider', '-o', 'faulthandler_timeout=300'];
    const pytest = spawn(`${root}/bin/pytest`, [...words, 'packages/python/tests', ...args], { stdio: 'inherit', env });
    process.exitCode = (await once(pytest, 'exit'))[0] ?? 1;
  } finally {
    await globalThis.stopServers?.();
    fs.rmSync(root, { recursive: true, force: true });
  }
}

await { lint, test }[task]();
