import { gunzipSync } from 'node:zlib';
import { codeOf } from '../../../shared/error-code';
import { fileError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';

/** Files that people offer by mistake, by their first bytes. */
const FOREIGN = [
  [/^504b0304/, 'is an Excel workbook or another zip file; save the sheet as CSV, or unpack the archive'],
  [/^d0cf11e0/, 'is an Excel or other Office file; save the sheet as CSV'],
  [
    /^(a1b2c3d4|d4c3b2a1|a1b23c4d|4d3cb2a1|0a0d0d0a.{8}(4d3c2b1a|1a2b3c4d))/,
    'is a packet capture, not a site',
  ],
  [/^255044462d/, 'is a PDF document, not a site'],
  [/^(89504e47|ffd8ff|47494638)/, 'is a picture, not a site'],
  [/^(425a683.3141|fd377a585a|377abcaf|28b52ffd)/, 'is compressed, but not with gzip; unpack it first'],
] as const;

function gunzip(fileName: string, bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedBytes });
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw fileError(
        fileName,
        null,
        `unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB`,
      );
    }
    const fault = code === 'Z_BUF_ERROR' ? 'is cut off' : 'is damaged';
    throw fileError(fileName, null, `is a gzip file that ${fault}; copy or download it again`);
  }
}

/** The content of a file, gzipped or not. Well-known binary formats are refused by name. */
export function unpack(fileName: string, bytes: Uint8Array): Uint8Array {
  const content = bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(fileName, bytes) : bytes;
  const start = Buffer.from(content.subarray(0, 12)).toString('hex');
  const foreign = FOREIGN.find(([signature]) => signature.test(start));
  if (foreign) throw fileError(fileName, null, foreign[1]);
  return content;
}
