import { z } from 'zod';
import { LIMITS } from '../limits';

/** Value types that several parts of a project share. */

export const nodeIdSchema = z.int().min(0).max(65534);
export const ratioSchema = z.number().min(0).max(1);
export const nameSchema = z.string().max(LIMITS.nameLength);
export const coordinateSchema = z.number().min(-LIMITS.coordinateM).max(LIMITS.coordinateM);
export const intervalMsSchema = z.number().positive().max(LIMITS.intervalMs);
export const timeSSchema = z.number().min(0).max(LIMITS.simulatedS);

export type NodeId = number;
