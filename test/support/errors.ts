import { CallwireError } from 'callwire';
import { expect } from 'chai';

export function thrownBy(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  return expect.fail('Nothing was thrown');
}

export function rejectionOf(promise) {
  return promise.then(
    () => expect.fail('The promise did not reject'),
    (thrown) => thrown,
  );
}

function check(error, code, fragments) {
  expect(error, error?.stack).to.be.instanceOf(CallwireError);
  expect(error.code, error.message).to.equal(code);
  for (const fragment of fragments) expect(error.message).to.include(fragment);
  return error;
}

/** Asserts a `CallwireError` with this code and these pieces of message, and returns it. */
export function refuses(action, code, ...fragments) {
  return check(thrownBy(action), code, fragments);
}

export async function rejects(promise, code, ...fragments) {
  return check(await rejectionOf(promise), code, fragments);
}
