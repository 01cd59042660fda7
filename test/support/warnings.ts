import sinon from 'sinon';

/** Runs `action`, and returns the text of each process warning that it emits. */
export function warningsFrom(action) {
  const emitWarning = sinon.stub(process, 'emitWarning');
  try {
    action();
    return emitWarning.args.map(([message]) => message);
  } finally {
    emitWarning.restore();
  }
}
