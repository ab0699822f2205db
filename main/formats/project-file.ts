import { fileError, InputError } from '../../shared/input-error';
import { LIMITS } from '../../shared/limits';
import { INCIDENT_TYPES, incidentSchema } from '../../shared/model/events';
import { linksOf } from '../../shared/model/links';
import { PROJECT_VERSION, projectSchema, type Project } from '../../shared/model/project';
import { errorAt, isObject, parseJson } from './json/document';
import { formatJson } from './json/format';
import { lengthFault, schemaFault, type SchemaFault } from './json/schema-fault';
import { decodeText, type DecodedText } from './text';

type Fields = Record<string, unknown>;

const LIST_LIMITS = { nodes: LIMITS.nodes, links: LIMITS.links, flows: LIMITS.flows, events: LIMITS.events };

/** A flow with no id is called after its place in the list, or the next number that is free. */
function withFlowIds(fields: Fields): Fields {
  if (!Array.isArray(fields.flows)) return fields;
  const flows: unknown[] = fields.flows;
  const taken = new Set(flows.filter(isObject).map((flow) => flow.id));
  let number = 0;
  const named = flows.map((flow, i) => {
    if (!isObject(flow) || 'id' in flow) return flow;
    number = Math.max(number, i) + 1;
    while (taken.has(`flow-${number}`)) number++;
    return { id: `flow-${number}`, ...flow };
  });
  return { ...fields, flows: named };
}

/** The project's schema passes on only the raw wording of a fault inside an event, so it is asked for again. */
function incidentFault({ events }: Fields, { path: [list, index] }: SchemaFault): SchemaFault | null {
  if (list !== 'events' || typeof index !== 'number' || !Array.isArray(events)) return null;
  const event: unknown = events[index];
  if (!isObject(event) || !INCIDENT_TYPES.some((type) => type === event.type)) return null;
  const fault = schemaFault(incidentSchema, event);
  return fault && { ...fault, path: [list, index, ...fault.path] };
}

export function readProject(fileName: string, decoded: DecodedText): Project {
  const document = parseJson(fileName, decoded);
  const { value } = document;
  if (!isObject(value) || !['version', 'stack', 'nodes'].some((field) => field in value)) {
    throw fileError(
      fileName,
      null,
      'is JSON, but not a Meshwright project: it has no version, stack or nodes',
    );
  }
  if (typeof value.version === 'number' && value.version > PROJECT_VERSION) {
    const cause = `is a version ${value.version} project, from a newer Meshwright. This one reads version ${PROJECT_VERSION}; update it to open the file`;
    throw fileError(fileName, null, cause);
  }
  const overlong = lengthFault(value, LIST_LIMITS);
  if (overlong) throw errorAt(document, overlong.path, overlong.cause);

  const fields = withFlowIds(value);
  const fault = schemaFault(projectSchema, fields);
  if (fault) {
    const { path, cause } = incidentFault(fields, fault) ?? fault;
    throw errorAt(document, path, cause);
  }
  // The schema changes no value, and its copy would lose the order of the user's fields.
  const project = fields as Project;
  try {
    linksOf(project);
  } catch (error) {
    throw error instanceof InputError ? errorAt(document, ['radio'], error.message) : error;
  }
  return project;
}

export function parseProject(fileName: string, bytes: Uint8Array): Project {
  return readProject(fileName, decodeText(fileName, bytes));
}

export function formatProject(project: Project): string {
  return formatJson(project);
}
