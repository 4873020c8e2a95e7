import type { Reply } from '@/lib/local-store/wire/reply';
import type { Call } from './call';
import type { OperationActions } from './gate';

export interface Operation extends OperationActions {
  route: `${'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE'} ${'service' | 'bucket' | 'object'}`;
  handle(call: Call): Reply | Promise<Reply>;
  /** Query parameters that must be present, and those that may be. */
  selectors?: string[];
  parameters?: string[];
  /** The `x-amz-*` and conditional headers that it acts on. */
  headers?: string[];
  /** Whether it is chosen by `x-amz-copy-source`. */
  copies?: boolean;
  /** Whether its key, headers and signature are the fields of a multipart form. */
  form?: boolean;
  /** Whether the handler asks the gate itself, because a policy can turn on what the body says. */
  admitsItself?: boolean;
}

export type More = Omit<Operation, 'name' | 'route' | 'action' | 'handle' | 'selectors'>;

export function row(
  name: string,
  request: Operation['route'] | `${Operation['route']}?${string}`,
  action: Operation['action'],
  handle: Operation['handle'],
  more: More = {},
): Operation {
  const [route, selectors] = request.split('?');
  return {
    name,
    route: route as Operation['route'],
    selectors: selectors?.split('&'),
    action,
    handle,
    ...more,
  };
}
