import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { chmod, cp, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';

const root = import.meta.dirname;

/** Completes the output folder, as `main/hosts/installation.ts` expects to find it. */
function installation(): Plugin {
  return {
    name: 'meshwright:installation',
    async writeBundle({ dir }) {
      if (!dir) throw new Error('The main build has no output folder.');
      await chmod(join(dir, 'cli.js'), 0o755);
      await cp(join(root, 'resources/examples'), join(dir, 'examples'), { recursive: true });
      if (dirname(resolve(dir)).startsWith(root + sep)) return;
      // Outside the checkout, Node would find neither the module type nor the dependencies.
      await writeFile(join(dir, 'package.json'), '{ "type": "module" }\n');
      await rm(join(dir, 'node_modules'), { force: true });
      await symlink(join(root, 'node_modules'), join(dir, 'node_modules'), 'junction');
    },
  };
}

export default defineConfig({
  main: {
    plugins: [installation()],
    build: {
      target: 'node20',
      emptyOutDir: true,
      rolldownOptions: {
        input: {
          desktop: join(root, 'main/hosts/desktop/main.ts'),
          cli: join(root, 'main/hosts/cli/main.ts'),
          'job-worker': join(root, 'main/app/workers/job-worker.ts'),
          'run-worker': join(root, 'main/app/workers/run-worker.ts'),
          'capture-worker': join(root, 'main/app/workers/capture-worker.ts'),
        },
        // One flat folder, so that `import.meta.dirname` is the same in every chunk.
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      target: 'node20',
      emptyOutDir: true,
      rolldownOptions: {
        input: { bridge: join(root, 'preload/bridge.ts') },
        // A sandboxed preload script cannot be an ES module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: join(root, 'renderer'),
    plugins: [vue()],
    build: {
      // The web host serves the same page to whatever browser the user has.
      target: 'es2022',
      emptyOutDir: true,
      minify: true,
      // The page is read from the same machine, so its size costs no download.
      chunkSizeWarningLimit: 4000,
      rolldownOptions: { input: join(root, 'renderer/index.html') },
    },
  },
});
