import { CallwireError } from '../errors/callwire-error.js';
import { quote } from '../errors/text.js';

export function forbiddenCall(name: string | undefined): CallwireError {
  return name === undefined
    ? new CallwireError(
        'FORBIDDEN_CALL',
        'A forbidden() callable was called. If the call is expected, use recorder() instead.',
      )
    : new CallwireError(
        'FORBIDDEN_CALL',
        `${quote(name)} was called, but this test forbids it. ` +
          'If the call is expected, supply it: .with(key, recorder()).',
        [name],
      );
}

export function notAFake(fake: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${fake} is a fake: pass it to override() or with().`,
  );
}

export function fakeOfCallable(fake: string, name: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${fake} is for objects, and ${quote(name)} is a callable. Pass a function, or use spy().`,
    [name],
  );
}

export function stubbedMember(name: string, member: string): CallwireError {
  return new CallwireError(
    'FORBIDDEN_CALL',
    `${quote(`${name}.${member}`)} was used, but this test stubs ${quote(name)} without it. ` +
      'If that is expected, supply it: .with(key, stub({ … })).',
    [name, member],
  );
}
