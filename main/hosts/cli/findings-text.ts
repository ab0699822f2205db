import type { Finding } from '../../../shared/model/finding';

const SEVERITIES: Finding['severity'][] = ['error', 'warning', 'info'];

/** The gravest first, each with its evidence and advice under it. */
export function findingLines(findings: Finding<unknown>[]): string[] {
  return SEVERITIES.flatMap((severity) =>
    findings.filter((finding) => finding.severity === severity),
  ).flatMap(({ severity, rule, message, evidence, advice }) => [
    `${severity}: ${message} [${rule}]`,
    ...[evidence, advice].filter(Boolean).map((text) => `  ${text}`),
  ]);
}

export function breaksRule(findings: Finding[]): boolean {
  return findings.some(({ severity }) => severity === 'error');
}
