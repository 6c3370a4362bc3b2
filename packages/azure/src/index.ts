export { BlobStore } from './blob-store';
export { openAccount } from './connect';
