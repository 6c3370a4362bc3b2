import fs from 'node:fs';
import { launch, pathWithSnapset } from './cli';

export const childrenOf = (pid) => fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];

/** Everything in a process namespace ends with `unshare`. */
export const asProcessOne = (command, env) =>
  launch('unshare', ['--pid', '--fork', '--mount-proc', '--kill-child', ...command], {
    env: { PATH: pathWithSnapset(), ...env },
  });
