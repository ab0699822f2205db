import { InputError } from '../../../shared/input-error';
import { isSameFile } from '../../app/paths';

export async function refuseToOverwrite(input: string, output: string, flag = '-o'): Promise<void> {
  if (await isSameFile(input, output)) {
    throw new InputError(`${output} is the file being read. Give ${flag} another name.`);
  }
}
