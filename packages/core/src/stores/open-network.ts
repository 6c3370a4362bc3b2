import type { Network, NetworkSettings } from './network';

/** Loaded on first use, so that a directory store does not pay for the proxy library. */
export async function openNetwork(settings: NetworkSettings): Promise<Network> {
  return new (await import('./network')).Network(settings);
}
