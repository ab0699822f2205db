import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { ExampleCard } from '../../shared/api';
import { readInputFile } from '../formats/files';
import { parseProject } from '../formats/project-file';

const EXTENSION = '.mesh.json';

/** Every project in the directory, the smallest network first. */
export async function listExamples(directory: string): Promise<ExampleCard[]> {
  const names = (await readdir(directory)).filter((name) => name.endsWith(EXTENSION)).sort();
  const cards = await Promise.all(
    names.map(async (name) => ({
      id: name.slice(0, -EXTENSION.length),
      project: parseProject(name, await readInputFile(join(directory, name))),
    })),
  );
  return cards.sort((a, b) => a.project.nodes.length - b.project.nodes.length);
}
