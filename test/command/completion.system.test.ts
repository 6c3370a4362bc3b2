// The scripts for zsh and fish, in those shells. options.test.ts has bash.
import { cli, launch } from '../support/cli';
import { writeTree } from '../support/trees';

const CASES = [
  ['snapset roll', ['rollback', 'rollout']],
  ['snapset hel', ['help']],
  ['snapset draft a', ['abort', 'add']],
  ['snapset cat url path --r', ['--range', '--region', '--request-payer']],
  ['snapset publish --layout ', ['delta', 'files', 'packed', 'shared']],
];

const folderWithScript = async (shell, name) => writeTree({ [name]: (await cli(['completion', shell])).stdout });

test.each(CASES)('fish completes "%s"', async (line, offered) => {
  const folder = await folderWithScript('fish', 'snapset.fish');
  const script = `function snapset; end; source ${folder}/snapset.fish; complete -C "${line}"`;
  const { stdout, stderr } = await launch('fish', ['--no-config', '-c', script]).ended;
  expect(stderr).toBe('');
  expect(stdout.match(/^\S+/gm).sort()).toEqual(offered);
});

test.each(CASES)('zsh completes "%s"', async (line, offered) => {
  const folder = await folderWithScript('zsh', '_snapset');
  // Completion works only at a terminal. Tab is made to list the matches, and Ctrl-T to clear the line.
  const script = `zmodload zsh/zpty; zpty shell zsh -f -i
    zpty -w shell 'PS1=; fpath=(${folder} $fpath); autoload compinit; compinit -u -D; bindkey "^I" list-choices "^T" kill-whole-line; echo REA""DY'
    zpty -r shell output '*READY*'
    zpty -w -n shell $'${line}\\t\\C-techo DO""NE\\n'
    zpty -r shell output '*DONE*'; print -r -- $output; zpty -d shell`;
  const { stdout } = await launch('zsh', ['-f', '-c', script], { env: { TERM: 'xterm' } }).ended;
  for (const word of offered) expect(stdout).toContain(word);
  expect(stdout).not.toContain('--json');
});
