import type { Place, Problem } from "./finding";

/** One mistake, at the place where it is reported. */
export interface Mistake extends Problem {
  /** The other places where it shows. */
  readonly reaches: readonly Place[];
}

function keyOf({ path, line }: Place): string {
  return `${path}:${line}`;
}

/**
 * Makes one mistake of the problems that have one cause. A cause that shows at one place is reported there, since that line
 * explains it best. One that shows at several is reported where it is written, if that is among the checked files.
 */
export function groupByCause(problems: readonly Problem[], isChecked: (path: string) => boolean): Mistake[] {
  const groups = new Map<unknown, [Problem, ...Problem[]]>();
  for (const problem of problems) {
    const id = problem.cause?.id ?? problem;
    groups.set(id, [...(groups.get(id) ?? []), problem] as [Problem, ...Problem[]]);
  }
  return [...groups.values()].map((group) => {
    const [first] = group;
    const { cause } = first;
    const isShared = cause?.message !== undefined && isChecked(cause.path) && new Set(group.map(keyOf)).size > 1;
    const reported = isShared ? { ...first, path: cause.path, line: cause.line, message: cause.message } : first;
    const places = new Map(
      group
        .flatMap((each) => [each, ...(each.alsoAt ?? [])])
        .map(({ path, line }) => [keyOf({ path, line }), { path, line }]),
    );
    places.delete(keyOf(reported));
    const reaches = [...places.values()].sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line);
    return { ...reported, reaches, fix: cause?.fixFor?.(group) ?? first.fix };
  });
}
