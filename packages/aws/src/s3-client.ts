import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import type { Network } from '@snapset/core';
import { ClientHolder, quietly } from './connection';
import { assertEndpoint, assertEndpointVariables, needsPathStyle, regionOf, type S3Settings } from './settings';

/** The SDK insists on credentials even where its signer will not use them. */
const UNSIGNED: S3ClientConfig = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: async (request) => request },
};

export function openS3Client(network: Network, settings: S3Settings = {}, given?: S3Client): ClientHolder<S3Client> {
  if (given) return ClientHolder.over(given);
  if (settings.endpointUrl === undefined) assertEndpointVariables('S3');
  else assertEndpoint(settings.endpointUrl, '--endpoint-url');
  return ClientHolder.to(settings, network, async (basics, profile, learned) => {
    const create = (forcePathStyle: boolean): S3Client =>
      new S3Client({
        ...basics,
        ...(settings.signRequest === false && UNSIGNED),
        region: learned.region ?? regionOf(settings, profile),
        forcePathStyle,
        // The default CRC32 trailers and checks on ranges break several compatible stores.
        requestChecksumCalculation: 'WHEN_REQUIRED',
        responseChecksumValidation: 'WHEN_REQUIRED',
        // Otherwise each PUT of 2 MiB or more opens a new connection and waits a round trip.
        expectContinueHeader: false,
      });
    // Only a client knows the endpoint: it may come from either variable, or from two places in ~/.aws/config.
    const client = quietly(() => create(false));
    const endpoint = settings.endpointUrl ?? (await client.config.serviceConfiguredEndpoint?.());
    return needsPathStyle(endpoint, profile) && !learned.refusesPathStyle ? quietly(() => create(true)) : client;
  });
}
