import { invalidInput, quote } from '@snapset/core/basics';
import type { Command } from 'commander';
import { COMPLETION_SCRIPTS, describeCommands } from '../completion';
import { define } from '../define';
import type { Session } from '../session';

export function addCompletionCommand(program: Command, session: Session): void {
  define<[string]>(program, session, {
    usage: 'completion <shell>',
    answers: true,
    local: true,
    summary: 'Print a script that completes commands and options in bash, zsh or fish',
    examples: [
      'snapset completion bash    # prints the script. To load it in every new shell, run one of these:',
      `echo 'eval "$(snapset completion bash)"' >> ~/.bashrc`,
      `echo 'autoload -U compinit && compinit; eval "$(snapset completion zsh)"' >> ~/.zshrc`,
      "mkdir -p ~/.config/fish && echo 'snapset completion fish | source' >> ~/.config/fish/config.fish",
    ],
    async action([name]) {
      const shell = name.toLowerCase();
      if (!Object.hasOwn(COMPLETION_SCRIPTS, shell))
        throw invalidInput(`There is no completion for the shell ${quote(name)}`, 'Name bash, zsh or fish.');
      const script = COMPLETION_SCRIPTS[shell as keyof typeof COMPLETION_SCRIPTS](describeCommands(program));
      session.result({ shell, script }, () => script.split('\n'));
    },
  });
}
