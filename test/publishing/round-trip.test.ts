import fs from 'node:fs';
import { createMemoryStore } from '@snapset/core';
import { publish, pull, verify } from '@snapset/snapset';
import fc from 'fast-check';
import { tempDir } from '../support/cleanup';
import { currentTree, noise, readTree } from '../support/trees';

// Letters that no file system folds or normalises, so that the test means the same everywhere.
const name = fc
  .oneof(
    fc.constantFrom('a', 'b', 'a b', '-x', '\n', '*', '\\', '%2f', '__proto__', '\uFFFD', '\uE000', '😀'),
    fc.string({ unit: fc.constantFrom(...'abc.日本\u001b'), minLength: 1 }),
  )
  .filter((text) => text !== '.' && text !== '..');
const content = fc.oneof(
  fc.uint8Array({ maxLength: 20 }),
  fc.tuple(fc.nat(700_000), fc.nat(2)).map(([length, seed]) => noise(length, seed)),
  fc.nat(1_500_000).map((length) => Buffer.alloc(length, 'ab')),
);
const { folder } = fc.letrec((tie) => ({
  folder: fc.uniqueArray(fc.tuple(name, tie('node')), { maxLength: 4, selector: ([key]) => key }),
  node: fc.oneof({ maxDepth: 3 }, fc.record({ content, executable: fc.boolean() }), fc.constant('link'), tie('folder')),
}));

function write(root, children) {
  for (const [key, node] of children) {
    const path = `${root}/${key}`;
    const sibling = children.find(([, other]) => other !== 'link');
    if (node === 'link') fs.symlinkSync(sibling?.[0] ?? '.', path);
    else if (Array.isArray(node)) write(fs.mkdirSync(path) ?? path, node);
    else fs.writeFileSync(path, node.content, { mode: node.executable ? 0o755 : 0o644 });
  }
  return root;
}

test('any sequence of trees comes back exactly, in either layout, cold and on top of the one before', async () => {
  const step = fc.tuple(folder, fc.constantFrom('packed', 'files'));
  const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 3 }), async (steps) => {
    const [store, warm] = [createMemoryStore(), tempDir()];
    for (const [tree, layout] of steps) {
      const source = write(tempDir(), tree);
      await publish(source, store, { layout, allowEmpty: true, keep: 1, grace: 0 });
      for (const dir of [warm, tempDir()]) {
        await pull(store, dir, { localGrace: 0 });
        expect(currentTree(dir)).toEqual(readTree(source));
      }
      expect(await verify(store)).toMatchObject({ ok: true });
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
