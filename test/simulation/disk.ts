import fs from 'node:fs';

/** The folders whose disk is full just now. */
export const fullFolders = new Set<string>();

/** Consumers write to a real folder. This keeps that work off the thread pool, dates files by the simulation's clock, and lets a disk fill up. */
export function simulateDisk(now: () => number) {
  fs.fsync = (_fd, callback) => callback(null);
  fs.promises.rm = async (path, how) => fs.rmSync(path, how);
  for (const [name, pathAt] of Object.entries({ writeFileSync: 0, mkdirSync: 0, symlinkSync: 1, linkSync: 1 })) {
    const real = fs[name];
    fs[name] = (...args) => {
      for (const folder of fullFolders) {
        if (`${args[pathAt]}`.startsWith(`${folder}/`))
          throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: 'ENOSPC' });
      }
      const result = real(...args);
      if (name === 'writeFileSync' && args[0].includes('/staging/')) fs.utimesSync(args[0], now() / 1000, now() / 1000);
      return result;
    };
  }
}
