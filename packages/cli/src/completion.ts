// Shell completion. The scripts hold all that they offer, so pressing Tab starts no process.
import type { Command } from 'commander';
import { TableOption } from './define';

interface FlagEntry {
  /** The long name, and the short one if there is one. */
  names: string[];
  help: string;
  /** What follows the flag: nothing, a path, one of some words, or other text. */
  value: 'none' | 'path' | 'text' | readonly string[];
}

interface CommandEntry {
  /** Such as `draft add`. It is empty for `snapset` itself. */
  path: string;
  /** The commands below it, or the words that it takes as its argument. */
  words: { name: string; help: string }[];
  flags: FlagEntry[];
}

const PATH_KINDS = ['path', 'privateKey', 'publicKeys', 'receiptsFile'];

export const COMPLETION_SCRIPTS = { bash, zsh, fish };

export function describeCommands(command: Command, path = ''): CommandEntry[] {
  const flags = command.options.map((option): FlagEntry => {
    const spec = option instanceof TableOption ? option.spec : undefined;
    const takesPath = PATH_KINDS.includes(spec?.kind ?? '') || spec?.value === 'command';
    const value = option.required || option.optional ? (takesPath ? 'path' : 'text') : 'none';
    const names = [option.long, option.short].filter((name) => name !== undefined);
    return { names, help: option.description.split(/\. | \(/)[0] as string, value: spec?.choices ?? value };
  });
  const words =
    path === 'completion'
      ? Object.keys(COMPLETION_SCRIPTS).map((name) => ({ name, help: `For ${name}` }))
      : command
          .createHelp()
          .visibleCommands(command)
          .map((each) => ({ name: each.name(), help: each.description() }));
  return [
    { path, words, flags: [...flags, { names: ['--help'], help: 'Show the options', value: 'none' }] },
    ...command.commands.flatMap((each) => describeCommands(each, `${path} ${each.name()}`.trim())),
  ];
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The arms of a `case` on the flag before the cursor. Each offers that flag's values. */
function valueArms(flags: FlagEntry[], offer: { path: string; words(words: string): string }): string {
  const arms = flags.map(({ names, value }) => {
    if (value === 'none') return '';
    const action = value === 'text' ? ':' : value === 'path' ? offer.path : offer.words(value.join(' '));
    return `${names.join('|')}) ${action}; return;; `;
  });
  return arms.join('');
}

/** For bash and zsh: the arm of a `case` that finds which command is being typed. */
function knownPaths(commands: CommandEntry[]): string {
  return commands.flatMap(({ path }) => (path ? quoted(path) : [])).join('|');
}

function bash(commands: CommandEntry[]): string {
  const offer = {
    path: 'compopt -o default 2>/dev/null',
    words: (words: string) =>
      `COMPREPLY=($(compgen -W '${words}' -- "$current")); COMPREPLY=("\${COMPREPLY[@]#"$typed"}")`,
  };
  const arms = commands.map(({ path, words, flags }) => [
    `    ${quoted(path)})`,
    `      case $previous in ${valueArms(flags, offer)}esac`,
    `      flags='${flags.flatMap(({ names }) => names).join(' ')}'`,
    `      words='${words.map(({ name }) => name).join(' ')}';;`,
  ]);
  return `_snapset() {
  local current=\${COMP_WORDS[COMP_CWORD]} at=$COMP_CWORD previous typed= command= next word flags words
  COMPREPLY=()
  # Bash splits aws:kms into three words, and replaces only what follows the last colon.
  while [[ $at -gt 1 && ($current == :* || \${COMP_WORDS[at-1]} == :) ]]; do current=\${COMP_WORDS[--at]}$current; done
  if [[ $current == *:* ]]; then typed=\${current%:*}:; fi
  previous=\${COMP_WORDS[at-1]}
  # It splits --layout=shared in the same way.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[at-2]}; fi
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    next="\${command:+$command }$word"
    case $next in ${knownPaths(commands)}) command=$next;; *) break;; esac
  done
  case $command in
${arms.flat().join('\n')}
  esac
  # A command's words come straight after it.
  if [[ $next != "$command" ]]; then words=; fi
  if [[ $current == -* ]]; then words=$flags; fi
  if [[ $words ]]; then COMPREPLY=($(compgen -W "$words" -- "$current")); else ${offer.path}; fi
}
complete -F _snapset snapset`;
}

function zsh(commands: CommandEntry[]): string {
  const offer = { path: '_files', words: (words: string) => `compadd -- ${words}` };
  const arms = commands.map(({ path, words, flags }) => [
    `    ${quoted(path)})`,
    `      case $previous in ${valueArms(flags, offer)}esac`,
    `      flags=(${flags.flatMap(({ names, help }) => names.map((name) => quoted(`${name}:${help}`))).join(' ')})`,
    `      choices=(${words.map(({ name, help }) => quoted(`${name}:${help}`)).join(' ')});;`,
  ]);
  return `#compdef snapset
_snapset() {
  local previous=$words[CURRENT-1] command= next word
  local -a flags choices
  if compset -P 1 '--*='; then previous=\${IPREFIX%=}; fi
  for word in \${words[2,CURRENT-1]}; do
    next="\${command:+$command }$word"
    case $next in ${knownPaths(commands)}) command=$next;; *) break;; esac
  done
  case $command in
${arms.flat().join('\n')}
  esac
  # A command's words come straight after it.
  if [[ $next != "$command" ]]; then choices=(); fi
  if [[ $PREFIX == -* ]]; then _describe option flags; elif (( $#choices )); then _describe command choices; else _files; fi
}
# This runs the function if zsh has loaded the file from its path, and registers it if the file was sourced.
if [[ $funcstack[1] == _snapset ]]; then _snapset "$@"; else compdef _snapset snapset; fi`;
}

function fish(commands: CommandEntry[]): string {
  const lines = commands.flatMap(({ path, words, flags }) => {
    const start = `complete -c snapset -n "__snapset_is '${path}'"`;
    const flagLines = flags.map(({ names: [long = '', short], help, value }) => {
      const takes =
        typeof value === 'string' ? { none: '', path: ' -r -F', text: ' -x' }[value] : ` -x -a '${value.join(' ')}'`;
      return `${start} -l ${long.slice(2)}${short ? ` -s ${short.slice(1)}` : ''}${takes} -d ${quoted(help)}`;
    });
    return [
      ...words.map(
        ({ name, help }) => `complete -c snapset -n "__snapset_is_only '${path}'" -f -a ${name} -d ${quoted(help)}`,
      ),
      ...flagLines,
    ];
  });
  return `function __snapset_is
  set -l typed
  for word in (commandline -opc)[2..-1]
    contains -- (string join ' ' -- $typed $word) ${knownPaths(commands).replaceAll('|', ' ')}; or break
    set -a typed $word
  end
  test "$typed" = "$argv[1]"
end
function __snapset_is_only
  set -l typed (commandline -opc)[2..-1]
  test "$typed" = "$argv[1]"
end
${lines.join('\n')}`;
}
