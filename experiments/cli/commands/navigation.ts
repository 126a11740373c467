import type { CommandSpec } from './command.js';

export const NAVIGATION_COMMANDS: readonly CommandSpec[] = [];
