// A real PostgreSQL and a real Redis, each on a free loopback port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch, run, until, work } from './shell.js';

const HOST = '127.0.0.1';
const DEBIAN_FOLDER = '/usr/lib/postgresql';

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Debian keeps the server's programs off the PATH. Elsewhere they are looked for on it. */
function postgresProgram(name) {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
  const paths = versions.map((version) => join(DEBIAN_FOLDER, version, 'bin', name));
  return paths.findLast(existsSync) ?? name;
}

/** PostgreSQL refuses to run as root. */
function postgresUser() {
  if (process.getuid() !== 0) return undefined;
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(run('id', [flag, 'postgres'])));
  return { uid, gid };
}

export async function startPostgres() {
  const cwd = mkdtempSync(join(tmpdir(), 'callwire-postgres-'));
  const user = postgresUser();
  if (user) chownSync(cwd, user.uid, user.gid);
  const cluster = ['-D', cwd, '-U', 'postgres', '--auth=trust', '--no-sync', '--no-locale'];
  run(postgresProgram('initdb'), cluster, { cwd, ...user });

  const port = await freePort();
  const server = spawn(
    postgresProgram('postgres'),
    ['-D', cwd, '-h', HOST, '-p', String(port), '-k', '', '-F'],
    { cwd, ...user, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const closed = once(server, 'close');
  let log = '';
  server.stderr.on('data', (chunk) => (log += chunk));
  const stop = async () => {
    server.kill('SIGINT');
    await closed;
    rmSync(cwd, { recursive: true, force: true });
  };

  const isReady = () => log.includes('ready to accept connections');
  await until(() => isReady() || server.exitCode !== null);
  if (isReady()) return { url: `postgres://postgres@${HOST}:${port}/postgres`, stop };
  await stop();
  throw new Error(`PostgreSQL did not start:\n${log}`);
}

export async function startRedis() {
  const port = await freePort();
  const options = ['--bind', HOST, '--port', String(port), '--save', '', '--dir', work];
  const server = launch('redis-server', options);
  await server.printed(/Ready to accept connections/);
  return { connection: { host: HOST, port }, stop: () => server.stop() };
}
