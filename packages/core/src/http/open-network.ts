import { nextTurn } from '../runtime/system';
import type { Network, NetworkSettings } from './network';

/** Loaded on first use, so that a directory store does not pay for the proxy library. */
export async function openNetwork(settings: NetworkSettings): Promise<Network> {
  // In two steps, since each stops the application for about 10 ms.
  await import('node:https');
  await nextTurn();
  return new (await import('./network')).Network(settings);
}
