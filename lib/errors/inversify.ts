import { CallwireError } from './callwire-error.js';
import { nameOf, plain, quote } from './text.js';

export function unreadAnnotation(Class: object, label: string, annotation: string): CallwireError {
  const name = nameOf(Class);
  return new CallwireError(
    'INVALID_DEFINITION',
    `${quote(label)} of ${plain(name)} has inversify 6's @${annotation}, which callwire does not ` +
      'read. Build the class in a factory(), or upgrade inversify.',
    [name, label],
  );
}

export function mixedVersions(Class: object): CallwireError {
  const name = nameOf(Class);
  return new CallwireError(
    'INVALID_DEFINITION',
    `${plain(name)} has decorators from both inversify 6 and a later version. Use one version.`,
    [name],
  );
}
