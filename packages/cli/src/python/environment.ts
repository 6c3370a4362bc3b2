// Each call has the environment that Python had when it made the call, and with it its own credentials. The SDKs read
// `process.env` whenever they like, so that has to answer for whichever call is running.
import { AsyncLocalStorage } from 'node:async_hooks';

const environments = new AsyncLocalStorage<NodeJS.ProcessEnv>();

export function separateEnvironments(): void {
  const own = process.env;
  const current = (): NodeJS.ProcessEnv => environments.getStore() ?? own;
  const handler: ProxyHandler<NodeJS.ProcessEnv> = {
    get: (_target, name) => Reflect.get(current(), name),
    set: (_target, name, value) => Reflect.set(current(), name, String(value)),
    has: (_target, name) => Reflect.has(current(), name),
    deleteProperty: (_target, name) => Reflect.deleteProperty(current(), name),
    ownKeys: () => Reflect.ownKeys(current()),
    getOwnPropertyDescriptor: (_target, name) => Reflect.getOwnPropertyDescriptor(current(), name),
  };
  process.env = new Proxy({}, handler);
}

/** The environment holds for `work`, and for all that it starts. */
export function inEnvironment<T>(environment: NodeJS.ProcessEnv, work: () => T): T {
  return environments.run(environment, work);
}
