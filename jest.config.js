const common = {
  testEnvironment: 'node',
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: { '^@snapset/(\\w+)$': '<rootDir>/packages/$1/src/index.ts' },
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
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/packages/**/*.test.ts', '<rootDir>/test/{behaviour,simulation}/*.test.ts'],
    },
    // The same suites run against other servers: see test/services/setup.ts.
    { ...withServers, displayName: 'stores', testMatch: ['<rootDir>/test/stores/*.test.ts'] },
    { ...withServers, displayName: 'integration', testMatch: ['<rootDir>/test/integration/*.test.ts'] },
    // These need Linux, nginx, rclone or the package registry, or take minutes.
    { ...withServers, displayName: 'system', testMatch: ['<rootDir>/test/system/*.test.ts'] },
  ],
};
