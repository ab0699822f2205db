/** The layers, lowest first. A folder imports only from itself and from lower rows. */
const ROWS = [
  ['shared'],
  ['main/wire'],
  ['main/planning', 'main/formats'],
  ['main/control', 'main/twin', 'main/observe', 'main/links', 'main/storage'],
  ['main/app'],
  ['main/hosts'],
];

const OUR_CODE = '^(main|preload|renderer|shared|scripts|bench|tests)/';
const within = (folders) => `^(${folders.join('|')})/`;

const onlyImports = (name, folder, allowed) => ({
  name,
  severity: 'error',
  from: { path: within([folder]) },
  to: { path: OUR_CODE, pathNot: within([folder, ...allowed]) },
});

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...ROWS.flatMap((row, index) =>
      row.map((folder) => onlyImports('lower-rows-only', folder, ROWS.slice(0, index).flat())),
    ),
    onlyImports('window-imports-shared-only', 'renderer', ['shared']),
    onlyImports('window-imports-shared-only', 'preload', ['shared']),
    forbid('folder-has-a-row', { path: '^main/', pathNot: within(ROWS.flat()) }, {}),
    // The twin judges the planner, so it may share no code with it.
    forbid('twin-is-independent', { path: '^main/twin/' }, { path: '^main/planning/' }),
    forbid(
      'no-node-outside-main',
      { path: within(['shared', 'renderer', 'preload']) },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'electron-in-the-shell-only',
      { pathNot: within(['main/hosts/desktop', 'preload']) },
      { path: 'node_modules/electron/' },
    ),
    forbid(
      'shell-stays-out-of-node-hosts',
      { pathNot: '^main/hosts/desktop/' },
      { path: '^main/hosts/desktop/' },
    ),
    forbid(
      'run-time-imports-are-dependencies',
      { path: within(['main', 'shared']) },
      { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: 'node_modules/electron/' },
    ),
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-unresolved', {}, { couldNotResolve: true }),
  ],
  options: {
    exclude: { path: '\\.test\\.ts$' },
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default', 'types'],
    },
  },
};
