// Bundles the workspace packages into dist/, and leaves third-party ones external, but for zod in the command.
//   --no-types    skip the declarations, which take most of the time
//   --check-api   fail if the public API differs from docs/api
//   --update-api  rewrite docs/api
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const has = (flag) => process.argv.includes(flag);
const library = { index: 'packages/snapset/src/index.ts', testing: 'packages/snapset/src/testing.ts' };
const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Each file is replaced in one step, so that a build beside a running test or demo does no harm. */
async function bundle() {
  const common = {
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20.19',
    outdir: 'dist',
    external: Object.keys(dependencies),
    logLevel: 'warning',
  };
  const commonJs = {
    ...common,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    // Plain require() for the lazy parts, so that it also loads under test runners that have no import().
    supported: { 'dynamic-import': false },
    banner: { js: "'use strict'; var BUNDLE_FOLDER = typeof __dirname === 'string' ? __dirname : undefined;" },
  };
  const builds = await Promise.all([
    // Splitting keeps each cloud SDK behind its own dynamic import.
    build({
      ...common,
      entryPoints: library,
      format: 'esm',
      splitting: true,
      define: { BUNDLE_FOLDER: 'import.meta.dirname' },
    }),
    build({ ...commonJs, entryPoints: library }),
    // The command is CommonJS because the AWS SDK loads twice as fast that way. Loading zod's many files, of which it
    // uses a few, would be a third of its start-up.
    build({
      ...commonJs,
      entryPoints: { cli: 'packages/cli/src/index.ts' },
      external: common.external.filter((name) => name !== 'zod'),
      footer: { js: `/*! This file includes zod.\n\n${fs.readFileSync('node_modules/zod/LICENSE', 'utf8')}*/` },
    }),
    build({ ...commonJs, entryPoints: { 'snapset-thread': 'packages/core/src/threads/thread.ts' }, external: [] }),
  ]);
  const outputs = builds.flatMap(({ outputFiles }) => outputFiles);
  fs.mkdirSync('dist', { recursive: true });
  for (const { path, text } of outputs) {
    const temp = `${path}.${randomUUID()}`;
    fs.writeFileSync(temp, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
    fs.renameSync(temp, path);
  }
  const stale = (path) => path.endsWith('js') && !outputs.some((output) => output.path === path);
  for (const path of fs.readdirSync('dist').map((name) => resolve('dist', name)))
    if (stale(path)) fs.rmSync(path, { force: true });
}

async function declare() {
  const types = resolve('.cache/types');
  fs.rmSync(types, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });

  const { Extractor, ExtractorConfig } = await import('@microsoft/api-extractor');
  const paths = { '@snapset/*': [`${types}/packages/*/src/index.d.ts`] };
  const compilerOptions = {
    target: 'ES2023',
    module: 'ESNext',
    moduleResolution: 'Bundler',
    strict: true,
    types: ['node'],
    skipLibCheck: true,
    paths,
  };
  for (const [name, source] of Object.entries(library)) {
    const entry = `${types}/${source.replace(/ts$/, 'd.ts')}`;
    const configObject = {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      dtsRollup: { enabled: true, untrimmedFilePath: resolve(`dist/${name}.d.ts`) },
      apiReport: {
        enabled: has('--check-api') || has('--update-api'),
        reportFileName: name === 'index' ? 'snapset' : `snapset-${name}`,
        reportFolder: resolve('docs/api'),
        reportTempFolder: resolve('.cache/api'),
      },
      messages: {
        extractorMessageReporting: {
          default: { logLevel: 'none' },
          // A type that the API uses must be importable. Those of the testing entry point come from the main one.
          'ae-forgotten-export': { logLevel: name === 'index' ? 'error' : 'none', addToApiReportFile: false },
        },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    };
    const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: resolve('package.json') });
    const messageCallback = (message) => {
      message.handled = message.logLevel !== 'error' && message.logLevel !== 'warning';
    };
    if (!Extractor.invoke(config, { localBuild: !has('--check-api'), messageCallback }).succeeded) {
      throw new Error(
        'The public API differs from docs/api. If that is intended, run `npm run build -- --update-api`.',
      );
    }
    fs.copyFileSync(`dist/${name}.d.ts`, `dist/${name}.d.cts`);
  }
}

await bundle();
if (!has('--no-types')) await declare();
