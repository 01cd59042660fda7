// A module for the `callwire` command: every callable below ./operations, by name.
import { createContainer } from 'callwire';
import { loadFolder } from 'callwire/node';

export default async () =>
  createContainer().registerAll(await loadFolder(new URL('./operations', import.meta.url)));
