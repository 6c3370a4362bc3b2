export {
  type ConformanceCase,
  createMemoryStore,
  manifestStoreCases,
  manifestStoreOf,
  objectStoreCases,
  uploadCases,
} from '@snapset/core';
