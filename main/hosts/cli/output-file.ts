import { InputError } from '../../../shared/input-error';
import { isSameFile } from '../../app/paths';

/** The output may be none of the files that the command reads. */
export async function refuseToOverwrite(
  inputs: (string | undefined)[],
  output: string,
  flag = '-o',
): Promise<void> {
  if (output === '-') {
    throw new InputError(`${flag} takes the name of a file. For standard output, give /dev/stdout.`);
  }
  for (const input of inputs) {
    if (input !== undefined && (await isSameFile(input, output))) {
      throw new InputError(`${output} is the file being read. Give ${flag} another name.`);
    }
  }
}
