export async function step(title: string, work: () => Promise<string | void>): Promise<void> {
  const startedAtMs = Date.now();
  const finding = await work();
  console.log(
    `ok  ${title}${finding ? `: ${finding.trim()}` : ""} (${Math.round((Date.now() - startedAtMs) / 1000)} s)`,
  );
}

/** Lets all of them end, so that none is left running in a folder that is being removed. */
export async function sideBySide(...work: Promise<void>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
