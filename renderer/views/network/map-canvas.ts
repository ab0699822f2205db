import cytoscape, { type Core, type EdgeSingular, type EventObject, type NodeSingular } from 'cytoscape';
import type { Point } from '../../editing/nodes';
import type { Palette } from '../../style/palette';
import { mapStyle } from './map-style';

/** A project's nodes go by number, and observed ones by address. */
export type MapId = number | string;

/** Positions are pixels from the site's origin. */
export interface NodeLook<Id extends MapId> {
  id: Id;
  at: Point;
  classes: string;
  data: { colour: string; sizePx: number; label: string };
}

export interface EdgeLook<Id extends MapId> {
  a: Id;
  b: Id;
  classes: string;
  data: { colour: string; widthPx: number };
}

export type MapTarget<Id extends MapId> = { kind: 'node'; id: Id } | { kind: 'link'; a: Id; b: Id } | null;

export interface Pointing<Id extends MapId> {
  target: MapTarget<Id>;
  at: Point;
}

/** What the user does on the map. Points are pixels from its top left corner. */
export interface MapGestures<Id extends MapId> {
  press?: (target: MapTarget<Id>) => void;
  release?: (target: MapTarget<Id>) => void;
  tap: (target: MapTarget<Id>, at: Point) => void;
  doubleTap?: (target: MapTarget<Id>, at: Point) => void;
  menu?: (target: MapTarget<Id>, at: Point) => void;
  hover: (target: MapTarget<Id>, at: Point) => void;
  pan: (origin: Point) => void;
  selectNodes: (ids: Id[]) => void;
  /** Without these two, the nodes stay where they are. */
  drag?: (places: Map<Id, Point>) => void;
  drop?: () => void;
}

/** Cytoscape tells of each element by itself; we want one call for the lot. */
function oncePerTask(work: () => void): () => void {
  let queued = false;
  return () => {
    if (queued) return;
    queued = true;
    queueMicrotask(() => {
      queued = false;
      work();
    });
  };
}

/** The only code that touches Cytoscape. It is given the whole picture, and changes only what differs. */
export class MapCanvas<Id extends MapId> {
  private readonly cy: Core;
  private drawn = { nodes: new Map<string, string>(), edges: new Map<string, string>() };
  private lastEdges: EdgeLook<Id>[] = [];
  private selecting = false;

  /** Labels are cached as bitmaps, which blur at one pixel per pixel; `sharp` pays for two. */
  constructor(container: HTMLElement, colours: Palette, gestures: MapGestures<Id>, sharp: boolean) {
    const cy = cytoscape({
      container,
      style: mapStyle(colours),
      userZoomingEnabled: false,
      autoungrabify: !gestures.drag,
      pixelRatio: sharp ? Math.max(2, devicePixelRatio) : 'auto',
      layout: { name: 'null' },
    });
    this.cy = cy;
    const idOf = (node: NodeSingular): Id => node.data('subject') as Id;
    const targetOf = ({ target }: EventObject): MapTarget<Id> => {
      if (target === cy) return null;
      const element = target as NodeSingular | EdgeSingular;
      if (element.isNode()) return { kind: 'node', id: idOf(element) };
      return { kind: 'link', a: idOf(element.source()), b: idOf(element.target()) };
    };
    const pointerEvents = {
      tapstart: gestures.press,
      tapend: gestures.release,
      tap: gestures.tap,
      dbltap: gestures.doubleTap,
      cxttap: gestures.menu,
      mousemove: gestures.hover,
    };
    for (const [name, handle] of Object.entries(pointerEvents)) {
      cy.on(name, (event) => {
        handle?.(targetOf(event), event.renderedPosition);
      });
    }
    cy.on('dragpan', () => {
      gestures.pan({ ...cy.pan() });
    });
    const tellSelection = oncePerTask(() => {
      gestures.selectNodes(cy.nodes(':selected').map(idOf));
    });
    cy.on('select unselect', 'node', () => {
      if (!this.selecting) tellSelection();
    });
    const tellDrag = oncePerTask(() => {
      gestures.drag?.(new Map(cy.nodes(':grabbed').map((node) => [idOf(node), node.renderedPosition()])));
    });
    cy.on('drag', 'node', tellDrag);
    if (gestures.drop) cy.on('dragfree', 'node', oncePerTask(gestures.drop));
  }

  show(nodes: NodeLook<Id>[], edges: EdgeLook<Id>[], selected: ReadonlySet<Id>): void {
    this.selecting = true;
    this.cy.batch(() => {
      this.showNodes(nodes, selected);
      if (edges !== this.lastEdges) this.showEdges(edges);
    });
    this.selecting = false;
    this.lastEdges = edges;
  }

  /** Moves and magnifies the picture as it is, which costs far less than placing every node anew. */
  frame(origin: Point, zoom: number): void {
    const { x, y } = this.cy.pan();
    if (x !== origin.x || y !== origin.y || zoom !== this.cy.zoom()) {
      this.cy.viewport({ pan: { ...origin }, zoom });
    }
  }

  /** With the other tools, a press on a node does not move it. */
  setDraggable(draggable: boolean): void {
    this.cy.autoungrabify(!draggable).boxSelectionEnabled(draggable);
  }

  setColours(colours: Palette): void {
    this.cy.style(mapStyle(colours));
  }

  resize(): void {
    this.cy.resize();
  }

  destroy(): void {
    this.cy.destroy();
  }

  private showNodes(looks: NodeLook<Id>[], selected: ReadonlySet<Id>): void {
    const next = new Map<string, string>();
    for (const { id, at, classes, data } of looks) {
      const key = String(id);
      const signature = `${classes}|${data.colour}|${data.sizePx}|${data.label}`;
      const before = this.drawn.nodes.get(key);
      next.set(key, signature);
      if (before === undefined) {
        this.cy.add({ group: 'nodes', data: { id: key, subject: id, ...data }, classes });
      }
      const node = this.cy.getElementById(key);
      if (before !== undefined && before !== signature) node.data(data).classes(classes);
      const { x, y } = node.position();
      if ((x !== at.x || y !== at.y) && !node.grabbed()) node.position({ ...at });
      if (selected.has(id) !== node.selected()) node[selected.has(id) ? 'select' : 'unselect']();
    }
    this.removeMissing('nodes', next);
  }

  private showEdges(looks: EdgeLook<Id>[]): void {
    const next = new Map<string, string>();
    const added: cytoscape.ElementDefinition[] = [];
    for (const { a, b, classes, data } of looks) {
      const id = `${a}-${b}`;
      const signature = `${classes}|${data.colour}|${data.widthPx}`;
      const before = this.drawn.edges.get(id);
      next.set(id, signature);
      if (before === undefined) {
        const ends = { source: String(a), target: String(b) };
        added.push({ group: 'edges', data: { id, ...ends, ...data }, classes, selectable: false });
      } else if (before !== signature) this.cy.getElementById(id).data(data).classes(classes);
    }
    this.removeMissing('edges', next);
    if (added.length > 0) this.cy.add(added);
  }

  private removeMissing(group: 'nodes' | 'edges', next: Map<string, string>): void {
    const gone = new Set([...this.drawn[group].keys()].filter((id) => !next.has(id)));
    if (gone.size > 0) this.cy.remove(this.cy.filter((element) => gone.has(element.id())));
    this.drawn[group] = next;
  }
}
