// This replaces the module of the same name in the source, so that every request counts as large.
export const LARGE_BODY_BYTES = 0;
