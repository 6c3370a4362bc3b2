export * from './common';
export * from './connection';
export * from './option';
export * from './publishing';
export * from './reading';
export * from './releasing';
