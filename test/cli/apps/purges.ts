import {
  construct,
  createContainer,
  injected,
  method,
  objectToken,
  token,
  valueToken,
} from 'callwire';

const pass = (next) => next();
const needing = (key) => injected({ key }, () => 1);

class Purge {
  one() {}
  all() {}
}
class Archive {
  call() {}
}
class Export {
  constructor(readonly folder) {}
  call() {}
}
class Unneeded {
  call() {}
}
const Folder = valueToken('folder', { default: 'exports' });
const Erase = token('erase', { default: () => 1 });
const Unnamed = token('unnamed', { default: Unneeded });
const Rows = objectToken('rows', { default: Purge });
const Table = objectToken('table', { default: Rows });

export default createContainer()
  .register(Purge)
  .register(Archive)
  .register(Export, [Folder])
  .register(Unneeded)
  .registerAll({
    forget: Erase,
    archive: Archive,
    export: construct(Export, { args: [Folder] }),
    unneeded: Unneeded,
    purgeOne: method(Purge, 'one'),
    purgeAll: method(Purge, 'all'),

    byToken: needing(Erase),
    byClass: needing(Archive),
    byConstructed: needing(Export),
    byHolder: needing(Purge),
    byMethod: needing(method(Purge, 'one')),
    byObject: needing(Rows),
    byNames: injected(
      { a: 'forget', b: 'archive', c: 'purgeOne', d: 'purgeAll', e: method(Table, 'all') },
      () => 1,
    ),
  })
  .wrap('forget', pass)
  .wrap('forget', pass)
  .wrap('archive', pass)
  .wrap(Unnamed, pass)
  .wrap('export', pass)
  .wrap('unneeded', pass)
  .wrap('purgeOne', pass)
  .wrap(method(Table, 'all'), pass);
