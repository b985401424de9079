export type Engine = typeof import("./engine.js");

/**
 * Loads all that needs our dependencies, for a job on a site. The binary is built with
 * `cache/compiled.ts` in this file's place.
 */
export const loadEngine: (site: string, job: keyof Engine) => Promise<Engine> = () => import("./engine.js");
