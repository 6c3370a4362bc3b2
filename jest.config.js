const common = {
  testEnvironment: 'node',
  // leven comes only as an ES module, which Jest cannot require on Node 20.
  transform: { '\\.ts$|/leven/index\\.js$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  transformIgnorePatterns: ['/node_modules/(?!.*leven)'],
  moduleNameMapper: {
    '^@snapset/core/options$': '<rootDir>/packages/core/src/options/index.ts',
    '^@snapset/core/basics$': '<rootDir>/packages/core/src/basics.ts',
    '^@snapset/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  // A global in Jest's sandbox takes a hundred times as long to look up, which hot loops feel.
  sandboxInjectedGlobals: ['Math'],
  modulePathIgnorePatterns: ['<rootDir>/.cache'],
  setupFiles: ['<rootDir>/test/support/isolate.ts'],
  setupFilesAfterEnv: ['<rootDir>/test/support/after-env.ts'],
};
const withServers = {
  ...common,
  globalSetup: '<rootDir>/test/services/setup.ts',
  globalTeardown: '<rootDir>/test/services/teardown.ts',
};

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    // A file's name says when it runs. `npm test` runs those with no mark, in under four minutes on two cores.
    { ...common, displayName: 'unit', testMatch: ['<rootDir>/packages/**/*.test.ts'] },
    { ...withServers, displayName: 'quick', testMatch: ['<rootDir>/test/*/!(*.slow|*.system|*.gcs).test.ts'] },
    { ...withServers, displayName: 'slow', testMatch: ['<rootDir>/test/*/*.slow.test.ts'] },
    // These need Linux, nginx, rclone or the package registry, or take minutes.
    { ...withServers, displayName: 'system', testMatch: ['<rootDir>/test/*/*.system.test.ts'] },
    // These need fake-gcs-server, which comes from PyPI.
    { ...withServers, displayName: 'gcs', testMatch: ['<rootDir>/test/*/*.gcs.test.ts'] },
    // These suites run a second time, with every request made by a worker thread.
    {
      ...withServers,
      displayName: 'threads',
      testMatch: ['stores/conformance', 'transfer/faults.slow', 'adapters/{http,foreign-answers}'].map(
        (name) => `<rootDir>/test/${name}.test.ts`,
      ),
      moduleNameMapper: { ...common.moduleNameMapper, '^\\./thresholds$': '<rootDir>/test/support/no-thresholds.ts' },
      setupFilesAfterEnv: [...common.setupFilesAfterEnv, '<rootDir>/test/support/requests-on-threads.ts'],
    },
  ],
};
