// Builds dist/: the bundles, and their declarations.
//   --no-types    skip the declarations, which take most of the time
//   --check-api   fail if the public API differs from docs/api
//   --update-api  rewrite docs/api
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { bundle, LIBRARY } from './bundle.mjs';

const has = (flag) => process.argv.includes(flag);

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
  for (const [name, source] of Object.entries(LIBRARY)) {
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
