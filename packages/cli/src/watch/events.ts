import { shortId } from '@snapset/core/basics';
import type { ConsumerEvent } from '@snapset/snapset';
import type { Session } from '../session';
import { count, errorFields, sentence, time } from '../text';

export interface Reload {
  type: 'reload';
  added: string[];
  changed: string[];
  removed: string[];
}

/** `dataset` is its name, if it is one of several. `load` is the request by which a parent loaded the version. */
export function showEvent(
  session: Session,
  event: ConsumerEvent | Reload,
  more: { dataset?: string; load?: number } = {},
): void {
  const at = new Date().toISOString();
  const line = `${time(at)} ${more.dataset === undefined ? '' : `${more.dataset}: `}${describe(event)}`;
  const isLog = event.type === 'error' || event.type === 'warning';
  if (event.type === 'waiting' && !session.json) session.note(line);
  else if (isLog && !session.json) session.log(line);
  else
    session.result(
      { ...event, ...(event.type === 'error' && { error: errorFields(event.error) }), ...more, at },
      () => [line],
    );
}

function describe(event: ConsumerEvent | Reload): string {
  switch (event.type) {
    case 'switch':
      return `Switched to ${shortId(event.version)}${event.previous ? ` from ${shortId(event.previous)}` : ''}`;
    case 'staged':
      return `Staged ${shortId(event.version)}, to switch at ${time(event.activateAt)}`;
    case 'repair':
      return `Repaired ${shortId(event.version)}`;
    case 'collect':
      return event.where === 'local'
        ? `Removed the local copy of ${event.removed.map(shortId).join(', ')}`
        : `Collected ${count(event.removed.length, 'prefix', 'prefixes')} in the store`;
    case 'waiting':
      return event.message;
    case 'error':
      return `Error: ${sentence(event.error)}`;
    case 'warning':
      return `Warning: ${event.message}`;
    case 'reload': {
      const kinds = (['added', 'changed', 'removed'] as const).filter((kind) => event[kind].length > 0);
      return `Reloaded: ${kinds.map((kind) => `${kind} ${event[kind].join(', ')}`).join('; ') || 'no dataset changed'}`;
    }
  }
}
