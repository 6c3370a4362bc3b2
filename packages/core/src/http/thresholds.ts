import { KIB } from '../format/limits';

/** A smaller body is not worth a worker thread or a direct download. Tests replace this, to send every request that way. */
export const LARGE_BODY_BYTES = 512 * KIB;
