import { z } from 'zod';

// The content policy forbids eval, and zod probes for it as each schema is built. Import this before any schema.
z.config({ jitless: true });
