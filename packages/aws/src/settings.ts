// What the AWS CLI would make of the flags, the variables and ~/.aws, where the SDK alone makes less.
import { getProfileName, parseKnownFiles } from '@smithy/core/config';
import { httpUrlOf, invalidInput, quote } from '@snapset/core';
import { prepareConfigFiles } from './config-files';

/** Which account and endpoint one client talks to. */
export interface ClientTarget {
  profile?: string;
  region?: string;
  endpointUrl?: string;
  /** The profile was named for this service alone, so its region counts for more than the environment's. */
  hasOwnProfile?: boolean;
}

export interface S3Settings extends ClientTarget {
  signRequest?: boolean;
  sse?: 'AES256' | 'aws:kms' | 'aws:kms:dsse';
  sseKmsKeyId?: string;
  acl?: string;
  requestPayer?: 'requester';
}

export interface Profile {
  name: string;
  values: Record<string, string | undefined>;
}

/** Read afresh each time: a client is made anew when its credentials have gone bad. */
export async function readProfile(given: string | undefined): Promise<Profile> {
  const name = getProfileName({ profile: given });
  const text = await prepareConfigFiles();
  const profiles = await parseKnownFiles({ ignoreCache: true });
  const sections = [...text.matchAll(/^\s*\[(?:profile )?(["']?)(.*)\1\]/gm)].map((match) => match[2]);
  if (!Object.hasOwn(profiles, name) && /[^\w@+.%:/-]/.test(name) && sections.includes(name))
    throw invalidInput(
      `The AWS SDK cannot read the profile ${quote(name)}, because of the characters in its name`,
      'Rename the profile, using only letters, digits and - _ . + @ % : /',
    );
  // The SDK would go on down its chain, and might act as the machine's own role.
  if (given !== undefined && !Object.hasOwn(profiles, name))
    throw invalidInput(
      `The AWS profile ${quote(name)} does not exist`,
      'Check its name against `aws configure list-profiles`.',
    );
  return { name, values: profiles[name] ?? {} };
}

export interface Keys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

const SIGN_IN_SETTINGS = /^(aws_access_key_id|role_arn|credential_process|sso_|login_)/;

/** The SDK passes over keys in the environment whenever AWS_PROFILE is set, even if that profile has only a region. */
export function keysBesideProfile({ profile: given }: ClientTarget, profile: Profile): Keys | undefined {
  const { AWS_PROFILE, AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN } = process.env;
  if (given !== undefined || !AWS_PROFILE || !AWS_ACCESS_KEY_ID || !AWS_SECRET_ACCESS_KEY) return undefined;
  if (Object.keys(profile.values).some((name) => SIGN_IN_SETTINGS.test(name))) return undefined;
  return {
    accessKeyId: AWS_ACCESS_KEY_ID,
    secretAccessKey: AWS_SECRET_ACCESS_KEY,
    sessionToken: AWS_SESSION_TOKEN || undefined,
  };
}

/** With no region set this is us-east-1, because S3 redirects from there and compatible stores do not care. */
export function regionOf({ region, hasOwnProfile }: ClientTarget, profile: Profile): string {
  const fromEnvironment = process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION;
  const order = hasOwnProfile ? [profile.values.region, fromEnvironment] : [fromEnvironment, profile.values.region];
  return region ?? order.find(Boolean) ?? 'us-east-1';
}

export function assertEndpoint(text: string, source: string): URL {
  const url = httpUrlOf(text);
  if (url) return url;
  throw invalidInput(`${source} is ${quote(text)}, which is not a URL`, 'Write it like http://127.0.0.1:9000.');
}

export function assertEndpointVariables(service: 'S3' | 'DYNAMODB'): void {
  const name = [`AWS_ENDPOINT_URL_${service}`, 'AWS_ENDPOINT_URL'].find((candidate) => process.env[candidate]);
  if (name) assertEndpoint(process.env[name] ?? '', name);
}

/** As in the AWS CLI, the bucket goes in the path unless the endpoint is Amazon's. */
export function needsPathStyle(endpoint: string | undefined, profile: Profile): boolean {
  if (/^(1|true)$/i.test(process.env.SNAPSET_S3_PATH_STYLE ?? '')) return true;
  const style = profile.values['s3.addressing_style'];
  if (style === 'path' || style === 'virtual') return style === 'path';
  if (endpoint === undefined) return false;
  return !/\.amazonaws\.com(\.cn)?$/.test(assertEndpoint(endpoint, 'The S3 endpoint').hostname);
}
