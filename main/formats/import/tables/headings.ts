/** What people call their columns, in English, German, French, Spanish, Italian, Portuguese, Dutch and more. */

const NODE =
  'node|mote|device|sensor|station|knoten|gerat|noeud|capteur|nodo|dispositivo|knoop|wezel|узел|节点|ノード';
const NUMBER = 'id|no|nr|num|number|nummer|numero|index|idx|номер|编号|番号';
const NAME = 'name|label|tag|bezeichnung|nom|nombre|nome|naam|nazwa|имя|название|名称|名前';
const AXIS =
  'pos|position|posicion|posizione|coord|coordinate|koordinate|coordonnee|coordenada|loc|location|axis';
const END = `(${NODE})?(${NUMBER}|name|mac|addr|address)?`;
const DELIVERY =
  'pdr|prr|(packet)?(delivery|reception|success)(ratio|rate)?|reliability|(link)?quality|qualitat|qualite|calidad|zustellrate|tauxdelivraison';

/** For each field, its spellings from the surest to the loosest. Fields listed earlier choose first. */
const SPELLINGS = {
  x: [`(${NODE})?(${AXIS})?x(${AXIS})?`, 'east(ing)?|rechtswert|ost'],
  y: [`(${NODE})?(${AXIS})?y(${AXIS})?`, 'north(ing)?|hochwert|nord'],
  z: [`(${NODE})?(${AXIS})?z(${AXIS})?`, 'height|altitude|alt|elevation|hohe|hauteur|altura'],
  latitude: ['(gps)?(lat|latitude|latitud|latitudine|breite|breitengrad|широта|纬度|緯度)'],
  longitude: ['(gps)?(lon|lng|long|longitude|longitud|longitudine|lange|langengrad|долгота|经度|経度)'],
  a: [
    `(${NODE})?(a|src|source|from|sender|transmitter|von|quelle|de|origen|origem|desde|da|van|от)${END}`,
    `(${NODE}|id|end)1|tx${END}|child|start`,
  ],
  b: [
    `(${NODE})?(b|dst|dest|destination|to|target|receiver|nach|ziel|empfanger|vers|destino|hasta|naar|до)${END}`,
    `(${NODE}|id|end)2|rx${END}|neighbou?r${END}|parent|peer|end`,
  ],
  pdrBack: [`(${DELIVERY})(back|reverse|rev|ba)|(back|reverse)(${DELIVERY})`],
  pdr: [`(mean|avg|average)?(${DELIVERY})(ab|forward|mean|avg)?`, 'ratio|probability'],
  rssi: ['(mean|avg|average)?(rssi?|signal(strength|level|starke)?)(mean|avg)?'],
  id: [
    `(${NODE})(de|du|del)?(${NUMBER})|id(de|du|del)?(${NODE})?|identifier|identifiant|kennung`,
    NODE,
    `${NUMBER}|n|`,
  ],
  name: [`(${NODE})?(${NAME})(de|du|del)?(${NODE})?`, NODE],
  address: [`(${NODE})?(mac|eui|eui64|ieee)?(addr|address|adresse|direccion)?(mac)?`],
  role: [`(${NODE})?(role|rolle|rol|ruolo|роль)`, `(${NODE})?(type|typ|tipo|kind|function|тип)`],
  root: ['(is)?(root|sink)|isgateway'],
  battery: ['(battery|batt|batterie|bateria|batteria|batterij|akku|батарея)(level|charge|stand)?|charge|soc'],
  time: ['t|time|timestamp|datetime|date|zeit|temps'],
} as const;

export type Field = keyof typeof SPELLINGS;

const PATTERNS = Object.entries(SPELLINGS).map(([field, spellings]) => ({
  field: field as Field,
  patterns: spellings.map((spelling) => new RegExp(`^(?:${spelling.normalize('NFKC')})$`)),
}));

export interface Column {
  index: number;
  /** As the user wrote it. */
  title: string;
  /** In lower case; empty if the title names none. */
  unit: string;
}

export type Columns = Partial<Record<Field, Column>>;

const UNIT_AT_END =
  /[\s_/,.-]+(?:in[\s_]+|en[\s_]+)?(m|[ckm]m|ft|feet|in|yd|met(?:er|re|ro)s?|dbm|deg|pct|percent|v)$|\s*([%°])$/;

function parseTitle(title: string): { word: string; unit: string } {
  const plain = title
    .slice(0, 100)
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace('œ', 'oe');
  const found = /[([]([^)\]]*)[)\]]/.exec(plain) ?? UNIT_AT_END.exec(plain);
  const unit = (found?.[1] ?? found?.[2] ?? '').trim().replace(/^(pct|percent)$/, '%');
  return { word: (found ? plain.replace(found[0], '') : plain).replace(/[^\p{L}\p{N}]/gu, ''), unit };
}

/** The fields that a row of titles names, and any titles that mean the same as another one. */
export function columnsOf(titles: readonly string[]): { columns: Columns; rivals: Columns } {
  let free = titles
    .slice(0, 200)
    .map((title, index) => ({ index, title, ...parseTitle(title) }))
    // `#` is the one title that means something with no letter in it.
    .filter(({ title, word }) => word !== '' || title === '#');
  const columns: Columns = {};
  const rivals: Columns = {};
  for (const { field, patterns } of PATTERNS) {
    const matches = patterns.map((pattern) =>
      free.filter(({ word }) => (word !== '' || field === 'id') && pattern.test(word)),
    );
    const [column, rival] = matches.find((found) => found.length > 0) ?? [];
    if (column) columns[field] = column;
    if (rival) rivals[field] = rival;
    free = free.filter((other) => other !== column);
  }
  return { columns, rivals };
}

export type TableKind = 'positions' | 'links';

/** The two columns without which a table says nothing, if it has such a pair. */
export function keyColumns(columns: Columns): { kind: TableKind; pair: [Column, Column] } | null {
  const { x, y, latitude, longitude, a, b, id } = columns;
  if (x && y) return { kind: 'positions', pair: [x, y] };
  if (latitude && longitude) return { kind: 'positions', pair: [latitude, longitude] };
  // A neighbour table calls its near end simply `node`.
  const near = a ?? id;
  return near && b ? { kind: 'links', pair: [near, b] } : null;
}
