/** How much a file may ask of the process. */
export const LIMITS = {
  /** Elements open at once. */
  xmlDepth: 1000,
  /** Spaces that one `text:s` may stand for. */
  repeatedSpaces: 1_000_000,
} as const;
