import { invalidInput, toSnapsetError } from '@snapset/core/basics';
import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addCompletionCommand } from './commands/completion';
import { addConsumeCommands } from './commands/consume';
import { addContentCommands } from './commands/contents';
import { addCopyCommands } from './commands/copies';
import { addDraftCommands } from './commands/draft';
import { addHealthCommands } from './commands/health';
import { addListCommands } from './commands/list';
import { addLogCommand } from './commands/log';
import { addPublishCommands } from './commands/publish';
import { addReleaseCommands } from './commands/release';
import { addRolloutCommand } from './commands/rollout';
import { addStatusCommands } from './commands/status';
import { addTagCommands } from './commands/tags';
import { exitCodeOf } from './exit-codes';
import type { Session } from './session';

const FOOTER = `
To see a command's arguments, run it with --help. Most take a <url>.
A <url> is s3://bucket/path, gs://bucket/path, az://container/path, https://host/path or a local path.
A version is a channel, a tag, an id, or the start of an id.
Any option can come from the environment: --max-shrink is SNAPSET_MAX_SHRINK.

Example:
  snapset publish ./out s3://data/ranker -m nightly
  snapset watch s3://data/ranker /var/cache/ranker`;

const COMMANDS_BY_TASK = {
  'Publish a version:': ['publish', 'draft'],
  'Run a worker:': ['pull', 'watch'],
  'Release and roll back:': ['promote', 'rollout', 'wait', 'rollback', 'pin', 'unpin', 'remove-channel'],
  'Look at datasets:': ['list', 'status', 'log', 'ui', 'ls', 'cat', 'diff'],
  'Keep and move versions:': ['tag', 'tags', 'untag', 'copy', 'export', 'mirror'],
  'Check and clean up:': ['verify', 'doctor', 'gc', 'delete'],
  'Set up:': ['configure', 'keygen', 'completion', 'help'],
};

/** Runs one command line, and returns its exit code. */
export async function run(args: string[], session: Session, addMore?: (program: Command) => void): Promise<number> {
  session.json = args.includes('--json');
  const program = new Command('snapset')
    .description('Publish a set of files; workers switch to it whole, verified and atomically.')
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    // With the arguments beside each name, too little of an 80-column terminal is left for the summary.
    .configureHelp({ subcommandTerm: (command) => command.name() + (command.options.length > 0 ? ' [options]' : '') })
    .configureOutput({ outputError: () => {} })
    .addHelpText('after', FOOTER);
  for (const add of [
    addPublishCommands,
    addDraftCommands,
    addConsumeCommands,
    addStatusCommands,
    addListCommands,
    addLogCommand,
    addTagCommands,
    addCopyCommands,
    addContentCommands,
    addRolloutCommand,
    addReleaseCommands,
    addHealthCommands,
    addCompletionCommand,
  ]) {
    add(program, session);
  }
  addMore?.(program);
  groupByTask(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return session.exitCode;
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return 0;
    if (thrown instanceof CommanderError && thrown.code === 'commander.help') return exitCodeOf('invalid_input');
    const error =
      thrown instanceof CommanderError
        ? invalidInput(
            thrown.message.replace(/^error: /, '').replace('\n(', ' ('),
            `See \`${commandLine(program, args)} --help\`.`,
          )
        : toSnapsetError(thrown);
    session.failure(error);
    return error.code === 'aborted' ? session.interruptCode : exitCodeOf(error.code);
  } finally {
    session.close();
  }
}

function groupByTask(program: Command): void {
  const names = Object.values(COMMANDS_BY_TASK).flat();
  // Commander lists the groups in the order of its commands.
  (program.commands as Command[]).sort((a, b) => names.indexOf(a.name()) - names.indexOf(b.name()));
  for (const [task, members] of Object.entries(COMMANDS_BY_TASK))
    for (const command of program.commands) if (members.includes(command.name())) command.helpGroup(task);
  program.commandsGroup('Set up:').helpCommand('help [command]', 'Show the options of a command, with an example');
}

/** The leading words of the arguments that name a command, such as `snapset draft add`. */
function commandLine(command: Command, [name, ...rest]: string[]): string {
  const next = command.commands.find((candidate) => candidate.name() === name);
  return next ? `${command.name()} ${commandLine(next, rest)}` : command.name();
}
