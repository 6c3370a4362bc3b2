export { BucketAdvice } from './advice';
export { Bucket } from './bucket';
export { GcsStore } from './gcs-store';
