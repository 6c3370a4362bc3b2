export { BlobStore } from './blob-store';
export { connectToAccount } from './connect';
