import {
  type ConsumerSettings,
  type InternalConsumerSettings,
  type Limits,
  PollingConsumer,
  toSnapsetError,
} from '@snapset/core';
import { connect, type Location } from './connect';
import type { ConnectionOptions } from './connection-options';

/** `createConsumer`, with what only the command may give. */
export function openConsumer<T>(
  options: ConsumerSettings<T> & ConnectionOptions & InternalConsumerSettings & { url: Location },
  limits?: Limits,
): PollingConsumer<T> {
  const [connection, { url: _url, ...own }] = connect(options?.url, options, { lowPriority: true, limits });
  try {
    return new PollingConsumer(connection.dataset, own, () => connection.close());
  } catch (error) {
    throw toSnapsetError(error);
  }
}
