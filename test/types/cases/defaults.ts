import { construct, createContainer, factory, fromScope, objectToken, token, valueToken, type Token } from 'callwire';
import { exactly } from './support.js';

const app = createContainer();
const Prefix = valueToken('prefix', { default: 'Hello' });
type Greet = (name: string) => string;
class Greeter {
  call(name: unknown) {
    return String(name);
  }
}

// A token takes its type from the factory that is its default.
const Plain = token('greet', { default: factory({}, () => (name: string) => name) });
const Needy = token('greet', { default: factory({ prefix: Prefix }, ({ prefix }) => (name: string) => prefix + name) });
const Later = token('greet', { default: factory({ prefix: Prefix }, async ({ prefix }) => (name: string) => prefix + name) });
exactly<Greet>()(app.resolve(Plain));
exactly<Greet>()(app.resolve(Needy));
exactly<Greet>()(app.resolve(Later));

const Users = objectToken('users', { default: factory({ prefix: Prefix }, ({ prefix }) => ({ find: (id: number) => prefix + id })) });
const Db = objectToken('db', { default: factory({ prefix: Prefix }, async ({ prefix }) => ({ url: prefix }), { dispose: ({ url }) => url }) });
const Port = valueToken('port', { default: factory({ prefix: Prefix }, ({ prefix }) => prefix.length) });
const Url = valueToken('url', { default: factory({ prefix: Prefix }, async ({ prefix }) => prefix) });
const Format = valueToken('format', { default: factory({}, async () => (name: string) => name) });
exactly<{ find: (id: number) => string }>()(app.resolve(Users));
exactly<{ url: string }>()(app.resolve(Db));
exactly<number>()(app.resolve(Port));
exactly<string>()(app.resolve(Url));
exactly<Greet>()(app.resolve(Format));

// A type that is written still decides, and types the factory's function.
token<Greet>('greet', { default: factory({}, () => (name) => name.trim()) });
token<Greet>('greet', { default: fromScope() });
export const Annotated: Token<Greet> = token('greet', { default: factory({}, () => (name) => name.trim()) });
app.call(token('untyped', { default: fromScope() }));
app.call(token('untyped', { default: construct(Greeter) }));
token<Greet, 'greet'>('greet', { default: factory({}, () => ({ call: (name: string) => name.trim() })) });
export const Lambda: Token<Greet> = token('greet', { default: (name) => name.trim() });

// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
app.call(Needy, 1);
