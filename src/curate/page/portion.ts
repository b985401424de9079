import { useEffect, useState } from "preact/hooks";

const [FIRST, STEP] = [12, 100];

/** How many of a list to draw by now. The first screenful is painted before the rest is built. */
export function usePortion(total: number): number {
  const [portion, setPortion] = useState(FIRST);
  useEffect(() => {
    if (portion < Infinity) setPortion(portion < total ? portion + STEP : Infinity);
  }, [portion]);
  return portion;
}
