// The `SNAPSET_*` variables that mean something, and a warning for those that do not.
import type { Command, Option } from 'commander';
import { closestMatch } from 'leven';
import { FALSE } from './option-text';

/** What snapset tells the user's commands, without the prefix. */
const HOOK_VARIABLES = [
  'VERSION',
  'PREVIOUS_VERSION',
  'URL',
  'DATASET',
  'CHANNEL',
  'PATH',
  'CURRENT',
  'SOURCE',
  'PREFIX_URL',
  'FILES',
  'BYTES',
  'WAVE',
  'MEMBERS',
  'MEMBERS_FILE',
  'NON_MEMBERS',
  'NON_MEMBERS_FILE',
] as const;

/** A variable whose value is undefined is empty, and one whose value is null is not set. */
export type HookVariables = Partial<Record<(typeof HOOK_VARIABLES)[number], string | number | null>>;

/** hook-environment.ts explains these two. */
export const HOOK_SCOPE = 'SNAPSET_HOOK_SCOPE';
export const CALLER_CHANGES = 'SNAPSET_CALLER_CHANGES';

const SETTINGS_WITHOUT_A_FLAG = ['SNAPSET_DEBUG', 'SNAPSET_S3_PATH_STYLE'];

/** Kubernetes gives these to every pod, for each Service whose name is `snapset` or starts with `snapset-`. */
const SERVICE_VARIABLE =
  /^SNAPSET_(\w+_)?(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT(_\d+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?)?)$/;

export function variableOf(option: Option): string {
  // SNAPSET_VERSION is what snapset tells the commands that it runs, so it must not steer a snapset among them.
  if (option.long === '--version') return 'SNAPSET_USE_VERSION';
  return `SNAPSET_${option.name().toUpperCase().replaceAll('-', '_')}`;
}

/** The variables of the options of a command, and of all the commands under it. */
export function optionVariables(command: Command): string[] {
  return [...command.options.map(variableOf), ...command.commands.flatMap(optionVariables)];
}

/** A misspelt variable would otherwise drop a safeguard in silence. Values are never shown, since they may be secret. */
export function unknownVariableWarnings(ofOptions: string[]): string[] {
  const settings = [...ofOptions, ...SETTINGS_WITHOUT_A_FLAG];
  const known = new Set([...settings, ...HOOK_VARIABLES.map((name) => `SNAPSET_${name}`), HOOK_SCOPE, CALLER_CHANGES]);
  return Object.keys(process.env)
    .filter((name) => name.startsWith('SNAPSET_') && !known.has(name) && !SERVICE_VARIABLE.test(name))
    .sort()
    .map((name) => {
      const nearest = closestMatch(name.toUpperCase(), settings);
      return `${name} is not a variable that snapset knows, and is ignored. The nearest is ${nearest}`;
    });
}

/** `SNAPSET_GC=false` looks as if it meant `--no-gc`, but it is the variable of another command's `--gc`. */
export function oppositeVariableWarnings(options: readonly Option[], ofOptions: string[]): string[] {
  return options.flatMap((option) => {
    const opposite = variableOf(option).replace('SNAPSET_NO_', 'SNAPSET_');
    const isMistaken = option.negate && ofOptions.includes(opposite) && FALSE.test(process.env[opposite] ?? '');
    return isMistaken
      ? `${opposite} does not apply to this command. For ${option.long}, set ${variableOf(option)}=true`
      : [];
  });
}

/** As the value of `--probe` or `--gate`, this asks the parent program in place of a shell command. */
export const ASK_THE_PARENT = '-';
