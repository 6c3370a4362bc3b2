export const KIB = 1024;
export const MIB = 1024 * KIB;

export const FORMAT = 1;
/** Each of these is written only while its layout is in use. */
export const SHARED_FORMAT = 2;
export const DELTA_FORMAT = 3;
export const NEWEST_FORMAT = DELTA_FORMAT;

export const MAX_CHUNK_BYTES = MIB;
export const MAX_BLOCK_BYTES = MIB;
export const MAX_CHUNKS_PER_BLOCK = 1024;
export const MAX_PACK_BYTES = 8 * MIB;
/** The limits on the chunks that one chunk of the delta layout is made from. */
export const MAX_BASE_CHUNKS = 16;
export const MAX_BASE_CHUNK_BYTES = 4 * MIB;

/** A larger body is written in slices of this size, so that its progress shows. */
export const UPLOAD_SLICE_BYTES = 256 * KIB;

export const MAX_ENTRIES = 2_000_000;
export const MAX_VERSION_BYTES = 2 * MIB * MIB;
export const MAX_CHUNKS = 12_000_000;
export const MAX_OBJECTS = 2_000_000;
export const MAX_LENDERS = 64;
export const MAX_PATH_BYTES = 4095;
/** A publish accepts no more than this, which leaves 255 bytes for the place where a worker builds the version. */
export const MAX_NEW_PATH_BYTES = 3840;
export const MAX_NAME_BYTES = 255;
/** The limit for all paths and link targets of a version together. */
export const MAX_LISTING_BYTES = 256 * MIB;
export const MAX_INDEX_BYTES = 1024 * MIB;
export const MAX_MANIFEST_BYTES = 256 * KIB;
