/** How alike two sets are: what both have, as a share of the larger one. Two empty sets give 0. */
export function shareInCommon<Value>(a: ReadonlySet<Value>, b: ReadonlySet<Value>): number {
  let common = 0;
  for (const value of a) if (b.has(value)) common++;
  return common / Math.max(a.size, b.size, 1);
}
