import { isAbsolute, relative } from "node:path";

/** A path as a message shows it: from the working folder if it lies inside, and otherwise as it was given. */
export function shortPath(path: string): string {
  const fromHere = relative(process.cwd(), path);
  return fromHere.startsWith("..") || isAbsolute(fromHere) ? path : fromHere;
}
