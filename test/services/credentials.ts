import { resolve } from 'node:path';

export const CREDENTIALS = { accessKeyId: 'test', secretAccessKey: 'testtesttest' };

/** Dummy credentials, and nothing that could make an SDK look for real ones or for a metadata address. */
export const SAFE_AWS_ENV = {
  AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
  AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: '/dev/null',
  AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
  // Nothing listens here. A test that needs a server sets the service's own variable.
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
};

export function isolateEnvironment() {
  for (const name of Object.keys(process.env))
    if (/^(AWS|AZURE|GOOGLE|GCE|SNAPSET)_|^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, SAFE_AWS_ENV, {
    AZURE_CONFIG_DIR: '/dev/null',
    CLOUDSDK_CONFIG: '/dev/null',
    METADATA_SERVER_DETECTION: 'none',
    STORAGE_EMULATOR_HOST: SAFE_AWS_ENV.AWS_ENDPOINT_URL,
    XDG_CACHE_HOME: resolve('test/.cache/home'),
  });
}
