import fs from 'node:fs';

const read = (path) => fs.readFileSync(path, 'utf8');
const pages = fs.readdirSync('docs/recipes').filter((name) => name !== 'README.md');

test('a file that a recipe shows is the same as the file', () => {
  const copies = pages.flatMap((page) => [
    ...read(`docs/recipes/${page}`).matchAll(/^<!-- A copy of (\S+) -->\n```\w+\n(.*?)^```$/gms),
  ]);
  expect(copies).toHaveLength(7);
  for (const [, path, shown] of copies) expect({ path, text: shown }).toEqual({ path, text: read(path) });
});

test('the index has a row for each recipe', () => {
  const listed = [...read('docs/recipes/README.md').matchAll(/^\| \[.*?\]\((.*?)\)/gm)].map(([, page]) => page);
  expect(listed.toSorted()).toEqual(pages.toSorted());
});
