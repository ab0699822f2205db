/** The keys that the view handles itself, for the list of shortcuts. */
export const PACKET_KEYS: [does: string, keys: string][] = [
  ['Filter', '/'],
  ['Go to a frame', 'G'],
  ['Previous or next frame', '↑ ↓'],
  ['First or newest frame', 'Home End'],
  ['Into the decoded frame, and back', 'Enter Escape'],
  ['Fold or unfold a field', '← →'],
  ['Copy the frame or field as hex', 'C'],
];
