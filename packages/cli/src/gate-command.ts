import fs from 'node:fs';
import { join } from 'node:path';
import type { GateContext } from '@snapset/snapset';
import { library } from './library';
import type { Session } from './session';
import { temporaryFolder } from './temporary-folder';
import { printable } from './text';

/** Linux starts no command that has a variable of more than 128 KiB, counting its name. */
const MAX_VALUE_BYTES = 128 * 1024 - 64;

/** The library's `gate`, for the shell command of `--gate`. */
export function gateCommand(
  session: Session,
  url: string,
  text: string,
  timeout: string | undefined,
): (context: GateContext) => Promise<void> {
  const run = library().userCommand(session, '--gate', text, timeout);
  return async ({ channel, version, stable, wave, members, nonMembers, signal }) => {
    const folder = temporaryFolder();
    const listOf = (variable: string, names: string[]): { value: string | null; file: string } => {
      // A name is a user's text, and a line break in it must not make it two names.
      const lines = names.map(printable);
      const file = join(folder, variable);
      fs.writeFileSync(file, lines.map((line) => `${line}\n`).join(''));
      const value = lines.join('\n');
      if (Buffer.byteLength(value) <= MAX_VALUE_BYTES) return { value, file };
      // An empty or shortened list would let a gate pass without looking at every worker.
      session.warn([`The names do not fit in ${variable}, so it is not set. Read them from ${variable}_FILE`]);
      return { value: null, file };
    };
    try {
      const memberList = listOf('SNAPSET_MEMBERS', members);
      const nonMemberList = listOf('SNAPSET_NON_MEMBERS', nonMembers);
      const variables = {
        VERSION: version,
        PREVIOUS_VERSION: stable,
        CHANNEL: channel,
        URL: url,
        WAVE: wave,
        MEMBERS: memberList.value,
        MEMBERS_FILE: memberList.file,
        NON_MEMBERS: nonMemberList.value,
        NON_MEMBERS_FILE: nonMemberList.file,
      };
      await run(variables, signal);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  };
}
