import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const root = pathOf('../../../');
export const here = pathOf('../');
/** Copies of what the tests run. From here `callwire` is the packed package, as for a user. */
export const work = `${here}work/`;
export const tarball = `${work}callwire.tgz`;

export function attempt(command, args, options = {}) {
  return spawnSync(command, args, { cwd: here, encoding: 'utf8', timeout: 280_000, ...options });
}

/** Runs a command that must succeed, and returns what it prints. */
export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = attempt(command, args, options);
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

export function install(cwd, ...packages) {
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...packages], { cwd });
}

/** Starts a process that goes on running. `printed(pattern)` waits for a match in its output. */
export function launch(command, args, env = {}, options = {}) {
  const child = spawn(command, args, {
    cwd: here,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
    ...options,
  });
  const closed = once(child, 'close');
  let output = '';
  let running = true;
  child.stdout.on('data', (chunk) => (output += chunk));
  const ended = closed.finally(() => (running = false));
  return {
    async printed(pattern) {
      while (running && !pattern.test(output))
        await Promise.race([once(child.stdout, 'data'), ended]);
      if (!pattern.test(output)) throw new Error(`${command} ended without ${pattern}:\n${output}`);
      return pattern.exec(output);
    },
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

export const launchProgram = (path, env) =>
  launch(process.execPath, ['--import=tsx/esm', path], env);

export async function until(condition) {
  const deadline = Date.now() + 120_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
