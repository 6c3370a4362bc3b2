import { azureConnectionString } from '../services/emulators';

export const endpoints = () => JSON.parse(process.env.TEST_ENDPOINTS);

/** Points this process, and the commands that it runs, at the test servers or at stand-ins for some of them. */
export function pointAt(overrides) {
  const { s3, dynamodb, azure, gcs } = { ...endpoints(), ...overrides };
  process.env.AWS_ENDPOINT_URL_S3 = s3;
  process.env.AWS_ENDPOINT_URL_DYNAMODB = dynamodb;
  process.env.AZURE_STORAGE_CONNECTION_STRING = azureConnectionString(azure);
  if (gcs) process.env.STORAGE_EMULATOR_HOST = gcs;
}
