// One logger for the whole application, which still knows the request that it is called in.
import { createContainer, factory, fromScope, optional, token, valueToken } from 'callwire';
import { current } from 'callwire/context';

export const RequestId = valueToken<string, 'requestId'>('requestId');
export const Log = token<(text: string) => void>('log');
export const Print = token<(line: string) => void>('print', { default: console.log });

const log = factory([current(optional(RequestId)), Print], (id, print) => {
  return (text: string) => print(`[${id() ?? 'app'}] ${text}`);
});

export const logging = createContainer().register(RequestId, fromScope()).register(Log, log);
