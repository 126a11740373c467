/** What each folder of frameworks/ may import, besides itself, geometry and input. */
const LAYERS = {
  input: [],
  geometry: [],
  cmp: [],
  embodiment: ['cmp'],
  sensors: ['cmp', 'embodiment'],
  memory: ['cmp'],
  registration: ['cmp', 'memory'],
  learning: ['cmp', 'memory', 'registration'],
  motor: ['cmp', 'embodiment'],
  monty: ['cmp', 'embodiment', 'sensors', 'memory', 'learning', 'motor'],
  vision: ['cmp', 'embodiment', 'sensors', 'memory', 'registration', 'learning', 'motor', 'monty'],
  simulator: ['embodiment'],
  environments: ['cmp', 'embodiment', 'sensors', 'simulator', 'motor'],
};

/** The folders of experiments/. Each may import only those before it. */
const TIERS = ['io', 'scenarios', 'run', 'apps', 'bench'];
const ENTRY_POINTS = '^experiments/(index|simulator|navigation)[.]ts$';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const anyOf = (folders) => `^frameworks/(${folders.join('|')})/`;
const tiers = (folders) => `^experiments/(${folders.join('|')})/`;

module.exports = {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, allowed]) =>
      forbid(
        `layer-${layer}`,
        { path: anyOf([layer]) },
        { path: '^frameworks/', pathNot: anyOf([layer, 'geometry', 'input', ...allowed]) },
      ),
    ),
    forbid('unlisted-layer', {}, { path: '^frameworks/.+/', pathNot: anyOf(Object.keys(LAYERS)) }),
    ...TIERS.map((tier, at) =>
      forbid(
        `experiments-${tier}`,
        { path: tiers([tier]) },
        { path: '^experiments/', pathNot: tiers(TIERS.slice(0, at + 1)) },
      ),
    ),
    forbid('bench-is-not-shipped', { path: ENTRY_POINTS }, { path: tiers(['bench']) }),
    {
      // A rule on modules, not on imports, so that it finds a file that nothing imports too.
      name: 'unlisted-in-experiments',
      severity: 'error',
      from: {},
      module: {
        path: '^experiments/',
        pathNot: [tiers(TIERS), ENTRY_POINTS],
        numberOfDependentsLessThan: 100,
      },
    },
    forbid(
      'frameworks-stand-alone',
      { path: '^frameworks/' },
      { path: '^(configs|loggers|experiments)/' },
    ),
    forbid(
      'core-runs-in-browsers',
      { path: '^(frameworks|configs)/' },
      { dependencyTypes: ['core'] },
    ),
    forbid('configs-stand-alone', { path: '^configs/' }, { path: '^experiments/' }),
    forbid('loggers-import-frameworks', { path: '^loggers/' }, { path: '^(configs|experiments)/' }),
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-missing-modules', {}, { couldNotResolve: true }),
    forbid('no-dev-packages', {}, { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['npm'] }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
