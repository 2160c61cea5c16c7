/** The first index from `first` on that `isBefore` is false for, or `end`. It must be false for all later ones too. */
export function bisect(first: number, end: number, isBefore: (index: number) => boolean): number {
  let low = first;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of some ascending numbers are less than `limit`. */
export function countBelow(ascending: readonly number[], limit: number): number {
  if (ascending.length === 0 || (ascending[0] as number) >= limit) return 0;
  if ((ascending.at(-1) as number) < limit) return ascending.length;
  return bisect(0, ascending.length, (index) => (ascending[index] as number) < limit);
}
