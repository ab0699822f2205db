/**
 * Inter turns the x of 0x0009 into a multiplication sign, and a canvas has no font features to turn that off.
 * A zero-width space parts the x from the digit before it.
 */
export function canvasText(text: string): string {
  return text.replaceAll(/(?<=\d)x/g, '\u200bx');
}
