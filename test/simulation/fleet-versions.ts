// The versions of the fleet scenario. Each has a file `model` with its name in it, which a patch leaves alone.
import { idOf } from './trees';

export const PATCH = { prices: Buffer.from('patched') };

export const filesOf = (model) => ({ model: Buffer.from(model), prices: Buffer.from('first') });
export const idOfModel = (model) => idOf(filesOf(model));
export const idOfPatched = (model) => idOf({ ...filesOf(model), ...PATCH });

export const STABLE = idOfModel('stable');
export const CANDIDATE = idOfModel('candidate');
