// Usage: node scripts/jest.mjs <servers> <project,…> [jest's arguments]
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const [servers, projects, ...rest] = process.argv.slice(2);
const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const select = projects.split(',').map((project) => `--selectProjects=${project}`);
// The AWS SDK uses import() internally, which Jest allows only with this flag.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const env = { ...process.env, TEST_SERVERS: servers };
process.exitCode =
  spawnSync(process.execPath, [...flags, jest, ...rest, ...select], { stdio: 'inherit', env }).status ?? 1;
