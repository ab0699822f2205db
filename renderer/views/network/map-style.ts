import type { StylesheetJson } from 'cytoscape';
import type { Palette } from '../../style/palette';
import { LABEL_FONT_PX } from './labels';

/** An X, as the corners of a polygon in the unit square. */
const CROSS = [
  -1, -0.6, -0.6, -1, 0, -0.4, 0.6, -1, 1, -0.6, 0.4, 0, 1, 0.6, 0.6, 1, 0, 0.4, -0.6, 1, -1, 0.6, -0.4, 0,
];

/** What the classes and data of a `NodeLook` and an `EdgeLook` look like. */
export function mapStyle(colours: Palette): StylesheetJson {
  return [
    {
      selector: 'node',
      style: {
        width: 'data(sizePx)',
        height: 'data(sizePx)',
        'background-color': 'data(colour)',
        'border-width': 1,
        'border-color': colours.ink,
        'border-opacity': 0.45,
        label: 'data(label)',
        color: colours.ink,
        'font-family': colours.font,
        'font-size': LABEL_FONT_PX,
        'line-height': 1.15,
        'text-wrap': 'wrap',
        'text-outline-color': colours.surface,
        'text-outline-width': 2,
        'overlay-opacity': 0,
      },
    },
    { selector: 'node.below', style: { 'text-valign': 'bottom', 'text-margin-y': 3 } },
    { selector: 'node.above', style: { 'text-valign': 'top', 'text-margin-y': -2 } },
    {
      selector: 'node.right',
      style: { 'text-valign': 'center', 'text-halign': 'right', 'text-margin-x': 3 },
    },
    { selector: 'node.left', style: { 'text-valign': 'center', 'text-halign': 'left', 'text-margin-x': -3 } },
    {
      selector: 'node.root',
      style: {
        shape: 'round-rectangle',
        'border-width': 2.5,
        'border-opacity': 1,
        'font-weight': 'bold',
        'z-index': 2,
      },
    },
    {
      selector: 'node.aside',
      style: { 'border-opacity': 0.25, color: colours.muted },
    },
    {
      selector: 'node.lit',
      style: { 'border-width': 2, 'border-opacity': 1, 'font-weight': 'bold', 'z-index': 3 },
    },
    {
      selector: 'node.scanning',
      style: {
        'background-color': colours.surface,
        'border-style': 'dashed',
        'border-width': 1.5,
        'border-opacity': 0.7,
      },
    },
    {
      selector: 'node.flagged',
      style: { 'outline-width': 2, 'outline-offset': 2, 'outline-color': colours.mapFlag },
    },
    {
      selector: 'node.cut',
      style: {
        shape: 'triangle',
        'background-color': colours.surface,
        'border-style': 'solid',
        'border-width': 2.5,
        'border-color': colours.danger,
        'border-opacity': 1,
        color: colours.danger,
      },
    },
    {
      selector: 'node.down',
      style: {
        shape: 'polygon',
        'shape-polygon-points': CROSS.join(' '),
        'background-color': colours.danger,
        'border-width': 0,
        color: colours.danger,
        'z-index': 3,
      },
    },
    {
      selector: 'node:selected',
      style: {
        'border-width': 2.5,
        'border-color': colours.accent,
        'border-opacity': 1,
        'underlay-color': colours.accent,
        'underlay-opacity': 0.25,
        'underlay-padding': 6,
        'underlay-shape': 'ellipse',
        'z-index': 4,
      },
    },
    { selector: 'node.down:selected', style: { 'border-width': 0 } },
    {
      selector: 'edge',
      style: {
        // The cheapest line that Cytoscape has; it cannot carry an arrow.
        'curve-style': 'haystack',
        'haystack-radius': 0,
        width: 'data(widthPx)',
        'line-color': 'data(colour)',
        'overlay-opacity': 0,
      },
    },
    { selector: 'edge.route', style: { 'z-index': 1 } },
    { selector: 'edge.aside', style: { 'line-opacity': 0.4 } },
    { selector: 'edge.route.aside', style: { 'line-opacity': 0.6 } },
    { selector: 'edge.weak', style: { 'line-style': 'dashed', 'line-dash-pattern': [5, 4] } },
    {
      selector: 'edge.lit',
      style: {
        'curve-style': 'straight',
        'line-outline-width': 1.5,
        'line-outline-color': colours.muted,
        'z-index': 2,
      },
    },
    { selector: 'edge.parent', style: { 'curve-style': 'straight', 'arrow-scale': 0.9, 'z-index': 1 } },
    {
      selector: 'edge.forward',
      style: { 'target-arrow-shape': 'triangle', 'target-arrow-color': 'data(colour)' },
    },
    {
      selector: 'edge.backward',
      style: { 'source-arrow-shape': 'triangle', 'source-arrow-color': 'data(colour)' },
    },
    {
      selector: 'core',
      style: {
        'selection-box-color': colours.accent,
        'selection-box-border-color': colours.accent,
        'selection-box-border-width': 1,
        'selection-box-opacity': 0.15,
        'active-bg-color': colours.surface,
        'active-bg-opacity': 0,
        'active-bg-size': 0,
        'outside-texture-bg-color': colours.surface,
        'outside-texture-bg-opacity': 1,
      },
    },
  ];
}
