import { InputError, messageOf } from '../../input/input-error.js';
import type { LearnedObject } from '../graph-memory.js';
import type { LearnedModule, Model } from '../model-file.js';
import { tableReader, type TableReader } from './graphs.js';
import { itemsOf, listOf, member, nameOf, unpickle } from './pickle.js';
import { openTorchArchive } from './torch-archive.js';

/**
 * Converts the `model.pt` that Python Monty saves. Nothing in the file is run.
 * @param file names the bytes in errors
 * @throws InputError if they are not such a model
 */
export function decodePythonModel(bytes: Uint8Array, file: string): Model {
  try {
    const archive = openTorchArchive(bytes, file);
    const learners = itemsOf(member(unpickle(archive.pickle), 'lm_dict'));
    if (learners.length === 0) {
      throw new InputError(
        `${file} is a PyTorch file, but has no "lm_dict". Give the model.pt that Monty saved.`,
      );
    }
    const names = learners.flatMap(([, state]) =>
      itemsOf(member(state, 'graph_memory')).map(([key]) => nameOf(key)),
    );
    const tableOf = tableReader(archive, names, file);
    return { modules: learners.map(([, state], at) => moduleOf(`LM_${at}`, state, tableOf)) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The zip and pickle readers report damaged data with errors of every kind.
    throw new InputError(
      `${file} is damaged or cut short (${messageOf(error).slice(0, 200)}). Copy or download it again.`,
    );
  }
}

function moduleOf(id: string, state: unknown, tableOf: TableReader): LearnedModule {
  const objects = itemsOf(member(state, 'graph_memory')).map(([key, models]): LearnedObject => {
    const name = nameOf(key);
    const channels = itemsOf(models)
      .map(([channel, model]) => [senderOf(nameOf(channel)), tableOf(model)] as const)
      .filter(([, { count }]) => count > 0);
    const targets = listOf(member(member(state, 'graph_id_to_target'), key)).map(nameOf);
    const unlabelled = targets.length > 0 && !targets.includes(name);
    return { name, channels: new Map(channels), labels: unlabelled ? targets : undefined };
  });
  return { id, objects: objects.filter(({ channels }) => channels.size > 0) };
}

const senderOf = (channel: string): string => channel.replace(/^learning_module_/, 'LM_');
