import type { InternalOpenedVersion } from '@snapset/core';
import { toSnapsetError } from '@snapset/core/basics';
import { OPEN } from '@snapset/core/options';
import type { OpenVersionOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import type { Call } from './call';

/** The command behind `snapset.open`. It is a command so that flags and variables mean what they do for `cat`. */
export function addOpenCommand(program: Command, session: Session, call: Call): void {
  define<[string], OpenVersionOptions>(program, session, {
    usage: 'open <url>',
    summary: "Answer Python's questions about one version, until stopped",
    options: OPEN,
    examples: [],
    async action([url], { channel, version = channel, ...flags }) {
      const options = { ...flags, version, signal: session.signal };
      const opened = (await library().openVersion(url, options)) as InternalOpenedVersion;
      call.answer = async ({ about, path, offset, length }) => {
        if (about === 'content') return opened.read(path, { offset, length });
        if (about === 'exists') return exists(opened, path);
        return about === 'size' ? opened.sizeOf(path) : opened.entries;
      };
      session.result({ version: opened.version }, () => []);
      await session.untilStopped();
      await opened.close();
    },
  });
}

/** Whether the path leads to a file or a folder, through any links. It reads only the index that is in memory. */
function exists(opened: InternalOpenedVersion, path: string): boolean {
  try {
    opened.sizeOf(path);
    return true;
  } catch (error) {
    return toSnapsetError(error).code !== 'not_found';
  }
}
