/**
 * The files of an application of 200 registrations in 20 features, each of which needs the one
 * before. `checked` puts `complete` around it, and `missing` leaves one provider out.
 */
export function featureFiles({ checked, missing = false }) {
  const numbers = Array.from({ length: 20 }, (_, n) => n);
  const feature = (n) => `
    import { construct, createContainer, factory, injected, method, MethodObject, objectToken, option, param, token, valueToken } from 'callwire';
    ${n > 0 ? `import { Repo as Before } from './feature${n - 1}.js';` : ''}
    export interface Config${n} { url${n}: string }
    export interface Repo${n} { find${n}(id: number): string }
    export const Config = valueToken<Config${n}>('config${n}');
    export const Repo = objectToken<Repo${n}>('repo${n}');
    export const Notify = token<(event: { n${n}: number }) => void>('notify${n}');
    export const Cache = valueToken<Map<string, Config${n}>>('cache${n}');
    export class Sql { constructor(readonly config: Config${n}) {} find${n}(id: number) { return String(id); } }
    export class Orders { constructor(readonly repo: Repo${n}) {} list${n}() { return [${n}]; } }
    export class Find extends MethodObject({ id: param<number>(), repo: Repo, ${n > 0 ? 'before: Before' : ''} }) {
      call() { return this.repo.find${n}(this.id); }
    }
    export class Publish extends MethodObject({ id: param<number>(), loud: option().default(() => false), find: Find, notify: Notify }) {
      call() { return this.find(this.id); }
    }
    export const feature = createContainer()
      ${missing && n === 7 ? '' : `.register(Config, { url${n}: '' })`}
      .register(Repo, construct(Sql, { args: [Config] }))
      .register(Notify, factory({ config: Config }, ({ config }) => (event) => void [config, event]))
      .register(Cache, factory({}, () => new Map()))
      .register(Orders, [Repo])
      .register('find${n}', Find)
      .register('publish${n}', Publish)
      .register('list${n}', method(Orders, 'list${n}'))
      .register('size${n}', injected({ cache: Cache }, ({ cache }) => cache.size))
      .register('twice${n}', (n: number) => 2 * n);`;

  const app = `
    import { complete, createContainer } from 'callwire';
    ${numbers.map((n) => `import { feature as feature${n} } from './feature${n}.js';`).join('\n')}
    export const app = ${checked ? 'complete' : ''}(createContainer()${numbers.map((n) => `.include(feature${n})`).join('')});
    export const found: string[] = [app.call('publish0', 1), app.call('find19', 1)];`;
  return {
    'app.ts': app,
    ...Object.fromEntries(numbers.map((n) => [`feature${n}.ts`, feature(n)])),
  };
}
