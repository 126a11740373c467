import { preset, PRESET_NAMES } from '../../../configs/presets.js';
import { table } from '../../../loggers/tables.js';
import { configText, loadLayer } from '../../io/files/config-files.js';
import { configure } from './configure.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export function list(flags: Flags): void {
  const presets = PRESET_NAMES.map((name) => ({ name, description: preset(name).description }));
  print(flags, presets, table(presets.map(({ name, description }) => [name, description])));
}

export async function printConfig(presetOrFile: string, flags: Flags): Promise<void> {
  const config = configure(await loadLayer(presetOrFile), presetOrFile, flags);
  print(flags, config, configText(config).trimEnd());
}
