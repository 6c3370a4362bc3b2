import { randomUUID } from 'node:crypto';
import { DynamoManifestStore, openDynamoClient } from '@snapset/aws';
import {
  createMemoryStore,
  manifestStoreCases,
  manifestStoreOf,
  objectStoreCases,
  uploadCases,
} from '../../packages/snapset/src/testing';
import { TABLE } from '../services/provision';
import { freshUrl, network, rawStore } from '../support/datasets';

const stores = {
  memory: createMemoryStore,
  ...Object.fromEntries(Object.entries(freshUrl).map(([name, url]) => [name, () => rawStore(url())])),
};

describe.each(Object.entries(stores))('%s', (_name, create) => {
  test.each([...objectStoreCases, ...uploadCases])('$name', ({ run }) => run(create()));
  test.each(manifestStoreCases)('$name', ({ run }) => run(manifestStoreOf(create())));
});

describe('dynamodb', () => {
  test.each(manifestStoreCases)('$name', async ({ run }) =>
    run(new DynamoManifestStore(openDynamoClient(await network()), TABLE, randomUUID())),
  );
});

test('the suite fails a store that ignores conditions', async () => {
  for (const { run } of manifestStoreCases.filter(({ name }) => !name.includes('unchanged'))) {
    const inner = createMemoryStore();
    const careless = { ...inner, put: (key, body) => inner.put(key, body, {}) };
    await expect(run(manifestStoreOf(careless))).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
  }
});
