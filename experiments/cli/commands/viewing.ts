import type { CommandSpec } from './command.js';

export const VIEWING_COMMANDS: readonly CommandSpec[] = [];
