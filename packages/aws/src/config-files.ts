// Makes the SDK read ~/.aws as the AWS CLI does.
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { externalDataInterceptor, getHomeDir } from '@smithy/core/config';
import { normalizeIni } from '@snapset/core';

/** The files whose text has been replaced. The application may have replaced others. */
const replaced = new Set<string>();

/** Call it before the SDK reads the files. Returns their text. */
export async function prepareConfigFiles(): Promise<string> {
  ensureHome();
  const { AWS_CONFIG_FILE, AWS_SHARED_CREDENTIALS_FILE } = process.env;
  const paths = [AWS_CONFIG_FILE || '~/.aws/config', AWS_SHARED_CREDENTIALS_FILE || '~/.aws/credentials'];
  const texts = await Promise.all(
    paths.map((path) => prepare(path.startsWith('~/') ? join(getHomeDir(), path.slice(2)) : path)),
  );
  return texts.join('\n');
}

async function prepare(path: string): Promise<string> {
  const text = await fs.promises.readFile(path, 'utf8').catch(() => '');
  const normalized = normalizeIni(text);
  // The SDK's credential chain reads the files by itself, and this is the only way to give it other text.
  if (normalized !== text) {
    externalDataInterceptor.interceptFile(path, normalized);
    replaced.add(path);
  } else if (replaced.delete(path)) delete externalDataInterceptor.getFileRecord()[path];
  return normalized;
}

/** The SDK fails for a user who has no home, as in many containers, even if the environment has all that it needs. */
function ensureHome(): void {
  try {
    if (!process.env.HOME) os.homedir();
  } catch {
    // The SDK also looks at this variable of Windows, which nothing else reads on Linux.
    process.env.USERPROFILE ??= '/nonexistent';
  }
}
