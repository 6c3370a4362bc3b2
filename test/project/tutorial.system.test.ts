// Runs docs/tutorial.md from its own text. Each `sh` block must print the `text` block after it, or nothing if there is none.
import fs from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { afterTest, tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { codeBlocksOf } from '../support/markdown';
import { writeTree } from '../support/trees';

const END_OF_STEP = '--- end of step ---';

function stepsOf(page) {
  const steps = [];
  for (const { language, text } of codeBlocksOf(page)) {
    if (language === 'sh') steps.push({ commands: text, output: '' });
    else steps.at(-1).output += text;
  }
  return steps;
}

/** What stays on the screen. Progress is drawn over itself, by going back to the start of its line. */
function onScreen(output) {
  const lastDrawn = (line) => line.replaceAll('\x1b[1G', '\r').split('\r').at(-1);
  return stripVTControlCharacters(output.split('\r\n').map(lastDrawn).join('\n'));
}

/** Hides what differs from run to run. Ids and sizes do not. */
function masked(output) {
  return (
    output
      .replace(/\d{4}-\d\d-\d\dT[\d:]{8}Z/g, '<time>')
      .replace(/file:\/\/\S+\/store/g, '<store>')
      .replace(/[\w.-]+@[\w.-]+/g, '<user>')
      // The length of the user's name sets the width of a column.
      .replace(/ {2,}/g, '  ')
      // A wave's members are chosen at random.
      .replace(/\b(anna|ben|cleo)(?="?: |\.log:)/g, '<member>')
      // `wait` prints a line whenever its count has changed, so only the last of those is certain.
      .replace(/^(No worker reports yet|\d of \d workers? on \w+)\n(?=\d of \d workers? on )/gm, '')
  );
}

/** False if no process is left in the group. */
function signalGroup(id, signal) {
  try {
    return process.kill(-id, signal);
  } catch (error) {
    if (error.code === 'ESRCH') return false;
    throw error;
  }
}

test('the tutorial prints what its page shows, and leaves nothing behind', async () => {
  const [build, ...steps] = stepsOf('docs/tutorial.md');
  // `test:system` has just run this script, and a second build would replace dist/ under the other tests.
  expect(build).toEqual({ commands: 'npm run setup\n', output: '' });
  expect(steps.length).toBeGreaterThan(10);

  const temporary = tempDir();
  const lines = ['echo $$', ...steps.map(({ commands }) => commands)].map((text) => `${text}\necho '${END_OF_STEP}'\n`);
  const folder = writeTree({ 'tutorial.sh': lines.join('') });
  // `script` gives the shell a terminal, as a reader has, and a process group of its own.
  const terminal = launch('script', ['--quiet', '--return', '--command', 'exec sh "$TUTORIAL"', '/dev/null'], {
    env: { TUTORIAL: `${folder}/tutorial.sh`, TMPDIR: temporary, SHELL: '/bin/sh', TERM: 'xterm' },
  });
  const outputOf = async (index) => {
    const finished = () => terminal.seen.stdout.split(`${END_OF_STEP}\r\n`).slice(0, -1);
    await until(() => finished().length > index || terminal.child.exitCode !== null);
    return onScreen(finished()[index] ?? `The shell ended early: ${terminal.seen.stdout}${terminal.seen.stderr}`);
  };

  const firstLine = await outputOf(0);
  expect(firstLine).toMatch(/^\d+\n$/);
  const group = Number(firstLine);
  afterTest(() => signalGroup(group, 'SIGKILL'));

  for (const [index, { commands, output }] of steps.entries()) {
    // The commands are on both sides so that a failure shows which block it was.
    expect(commands + masked(await outputOf(index + 1))).toBe(commands + masked(output));
  }
  expect((await terminal.ended).code).toBe(0);
  expect(signalGroup(group, 0)).toBe(false);
  expect(fs.readdirSync(temporary)).toEqual([]);
});
