const common = {
  testEnvironment: 'node',
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: {
    '^@snapset/core/options$': '<rootDir>/packages/core/src/options/index.ts',
    '^@snapset/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  // A global in Jest's sandbox takes a hundred times as long to look up, which hot loops feel.
  sandboxInjectedGlobals: ['Math'],
  modulePathIgnorePatterns: ['<rootDir>/.cache'],
  setupFiles: ['<rootDir>/test/support/isolate.ts'],
  setupFilesAfterEnv: ['<rootDir>/test/support/after-env.ts'],
};
// Left out of `npm test`, to keep that under three minutes on two cores.
const slow = [
  'stores/release',
  'stores/doctor',
  'stores/drafts',
  'stores/rollout',
  'integration/aws',
  'integration/azure',
  'integration/errands',
  'integration/faults',
  'integration/infra',
  'integration/sqs',
  'behaviour/channel-states',
  'behaviour/hostile-store',
  'behaviour/incremental',
  'behaviour/deltas',
  'behaviour/shared-layout',
  'behaviour/probation',
  'behaviour/threads',
].map((name) => `<rootDir>/test/${name}.test.ts`);
const quick = { testPathIgnorePatterns: ['/node_modules/', ...slow] };
const withServers = {
  ...common,
  globalSetup: '<rootDir>/test/services/setup.ts',
  globalTeardown: '<rootDir>/test/services/teardown.ts',
};

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    {
      ...common,
      ...quick,
      displayName: 'unit',
      testMatch: ['<rootDir>/packages/**/*.test.ts', '<rootDir>/test/{behaviour,simulation}/*.test.ts'],
    },
    // The same suites run against other servers: see test/services/setup.ts.
    { ...withServers, ...quick, displayName: 'stores', testMatch: ['<rootDir>/test/stores/*.test.ts'] },
    { ...withServers, ...quick, displayName: 'integration', testMatch: ['<rootDir>/test/integration/*.test.ts'] },
    { ...withServers, displayName: 'slow', testMatch: slow },
    // These need Linux, nginx, rclone or the package registry, or take minutes.
    { ...withServers, displayName: 'system', testMatch: ['<rootDir>/test/system/*.test.ts'] },
  ],
};
