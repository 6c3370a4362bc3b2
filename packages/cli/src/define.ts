import {
  CONNECTION,
  defaultOf,
  flagHelpOf,
  isRepeatable,
  type OptionSpec,
  type OptionTable,
  OUTPUT,
  optionsIn,
  usageOf,
} from '@snapset/core/options';
import type { ConnectionOptions } from '@snapset/snapset';
import { type Command, Option } from 'commander';
import { library } from './library';
import { parseHeaders, parseInteger, parseSwitch, TRUE } from './option-text';
import type { Session } from './session';
import { oppositeVariableWarnings, optionVariables, unknownVariableWarnings, variableOf } from './variables';

export interface Definition<Args, Flags> {
  /** The name and the arguments, as commander writes them. */
  usage: string;
  /** For a command that has several forms: the arguments of each, as `--help` shows them. */
  forms?: string[];
  summary: string;
  options?: OptionTable;
  /** Options that stand in for the arguments. With a URL, their variables are not read. */
  inPlaceOfUrl?: OptionTable;
  examples: string[];
  /** The command reaches no dataset. */
  local?: boolean;
  /** What it prints is the answer to a question, which `--quiet` leaves alone. */
  answers?: boolean;
  /** The flags are named as the library's options are, which checks their values. */
  action(args: Args, flags: Flags & ConnectionOptions): Promise<void>;
}

/** A flag that remembers its row of the table, for shell completion. */
export class TableOption extends Option {
  constructor(
    name: string,
    readonly spec: OptionSpec,
  ) {
    const shownDefault = defaultOf(spec);
    const notes = [
      spec.choices?.join(', '),
      spec.isRequired && 'required',
      isRepeatable(spec) && 'repeatable',
      shownDefault && `default: ${shownDefault}`,
    ].filter(Boolean);
    super(usageOf(name, spec), flagHelpOf(spec) + (notes.length > 0 ? ` (${notes.join('; ')})` : ''));
    if (isRepeatable(spec)) this.argParser((value, earlier: string[] = []) => [...earlier, value]);
    if (spec.kind === 'integer') this.argParser((value) => parseInteger(value, this.long));
    if (spec.preset) this.preset(spec.preset);
  }
}

export function define<Args extends (string | undefined)[], Flags = object>(
  program: Command,
  session: Session,
  definition: Definition<Args, Flags>,
): void {
  const command = program.command(definition.usage).description(definition.summary);
  const forms = definition.forms?.map((form) => `[options] ${form}`);
  if (forms) command.usage(forms.join(`\n       snapset ${command.name()} `));
  const own = optionsIn('command', { ...definition.options, ...definition.inPlaceOfUrl, ...OUTPUT });
  const connection = definition.local ? [] : optionsIn('command', CONNECTION);
  const options = [...own, ...connection].map(([name, spec], at) => {
    const option = new TableOption(name, spec);
    if (at >= own.length) option.helpGroup('Reaching the store:');
    command.addOption(option);
    return { option, spec };
  });
  command.addHelpText('after', `\nExample:\n${definition.examples.map((example) => `  ${example}`).join('\n')}`);
  command.action(() => {
    const variables = optionVariables(program.parent ?? program);
    const urlPosition = command.registeredArguments.findIndex((argument) => ['url', 'to'].includes(argument.name()));
    const url = command.processedArgs[urlPosition];
    // This comes first, because it removes the variables that were meant for another dataset.
    session.hookEnvironment = new (library().HookEnvironment)(url, variables);
    library().allowForks();
    const given = command.opts();
    for (const { option, spec } of options) {
      const name = option.attributeName();
      // A channel in the environment is a default, which a version on the command line overrides.
      const overridden = name === 'channel' && given.version !== undefined;
      const isForOtherForm = url !== undefined && Object.hasOwn(definition.inPlaceOfUrl ?? {}, name);
      if (command.getOptionValueSource(name) === 'cli' || overridden || isForOtherForm) continue;
      const value = fromEnvironment(option, spec);
      if (value !== undefined) given[name] = value;
    }
    const { json, quiet, header, mirrorHeader, ...rest } = given;
    session.json = json === true;
    session.quiet = quiet === true;
    session.answers = definition.answers === true;
    const warnings = [...unknownVariableWarnings(variables), ...oppositeVariableWarnings(command.options, variables)];
    // A parent program reads its warnings from stdout.
    if (given.control) {
      session.json = true;
      for (const message of warnings)
        session.result({ type: 'warning', message, at: new Date().toISOString() }, () => []);
    } else session.warn(warnings);
    const headers = header && parseHeaders(header);
    const forMirrors = mirrorHeader && { mirrorHeaders: parseHeaders(mirrorHeader) };
    return definition.action(
      command.processedArgs as Args,
      { ...rest, ...forMirrors, headers } as Flags & ConnectionOptions,
    );
  });
}

/** Commander's own support for variables would read `SNAPSET_DRY_RUN=false` as true. */
function fromEnvironment(option: Option, spec: OptionSpec): unknown {
  const name = variableOf(option);
  const text = process.env[name];
  // An empty variable is an unset one, except where that would switch a safeguard off.
  if (text === undefined || (text === '' && name !== 'SNAPSET_TRUST' && name !== 'SNAPSET_EXPECT')) return undefined;
  if (spec.kind === 'integer') return parseInteger(text, name);
  if (isRepeatable(spec)) return text.includes('-----BEGIN') ? [text] : text.trim().split(/\r?\n/);
  if (option.required || option.optional) return text;
  if (spec.sharesVariable && !TRUE.test(text)) return undefined;
  return parseSwitch(text, name) !== option.negate;
}
