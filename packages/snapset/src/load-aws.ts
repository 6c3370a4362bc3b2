import { createRequire } from 'node:module';
import { nextTurn, ownFolder } from '@snapset/core';

/** The build sets it for the command. */
declare const SDK_IS_BUNDLED: boolean | undefined;

/** The larger parts of the S3 client, each after those that it needs. */
export const PARTS = [
  '@smithy/core/client',
  '@smithy/core/config',
  '@smithy/core/endpoints',
  '@smithy/core/serde',
  '@smithy/core/protocols',
  '@smithy/core/retry',
  '@smithy/core/cbor',
  '@smithy/core/event-streams',
  '@smithy/core',
  '@smithy/node-http-handler',
  '@aws-sdk/core/client',
  '@aws-sdk/core/httpAuthSchemes',
  '@aws-sdk/core/protocols',
  '@aws-sdk/checksums/flexible-checksums',
  '@aws-sdk/checksums/sha',
  '@aws-sdk/signature-v4-multi-region',
  '@aws-sdk/middleware-sdk-s3/s3',
  '@aws-sdk/credential-provider-node',
  '@aws-sdk/client-s3',
];

let preloading: Promise<void> | undefined;

/** Loading the SDK in one step would stop the application for over a tenth of a second. */
export async function loadAws(): Promise<typeof import('@snapset/aws')> {
  // Another release of the SDK may have other parts. It is then loaded in one step after all.
  preloading ??= preload().catch(() => {});
  await preloading;
  return import('@snapset/aws');
}

async function preload(): Promise<void> {
  const folder = typeof SDK_IS_BUNDLED === 'boolean' ? undefined : ownFolder();
  if (folder === undefined) return;
  const load = createRequire(createRequire(`${folder}/`).resolve('@aws-sdk/client-s3'));
  for (const part of PARTS) {
    await nextTurn();
    load(part);
  }
  await nextTurn();
}
