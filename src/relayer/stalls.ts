import { messageOf } from "../amounts/errors";
import { type LaneId, laneName } from "../chain/lane-id";
import type { ChainName } from "../sdk/chains";
import { fieldOf } from "../sdk/errors";
import type { Context } from "./context";
import type { Stall } from "./store/schema";

const MAX_WORDS_LENGTH = 600;

/** The jobs that a transfer depends on. Each writes down why its last try failed. */
export const JOBS = {
  index: (chain: ChainName): string => `index ${chain}`,
  /** Making and sending a lane's next batch. */
  batch: (lane: LaneId): string => `batch ${laneName(lane)}`,
  /** Getting a chain to take and mine a transaction. */
  submit: (chain: ChainName): string => `submit to ${chain}`,
  /** Finding out what became of it. */
  settle: (chain: ChainName): string => `settle on ${chain}`,
};

/**
 * An error's words, fit for anyone to read. What nodes and attesters say is masked where it comes in. A database or a
 * signer may name a host, a path or a URL with a key in it.
 */
export function publicWords(error: unknown): string {
  const [syscall, code] = [fieldOf(error, "syscall"), fieldOf(error, "code")];
  if (typeof syscall === "string" && typeof code === "string") return `${syscall} ${code}`;
  const words = messageOf(error)
    .replace(/\b[a-z][a-z\d+]{1,15}:\/\/\S+/gi, "***")
    .replace(/[^ -~]+/g, " ");
  return words.length > MAX_WORDS_LENGTH ? `${words.slice(0, MAX_WORDS_LENGTH)}...` : words;
}

/** Writes down what a job is stalled by, or that it is not. Each write waits for the disk, so only news is written. */
export async function reportStall(
  { store }: Context,
  job: string,
  stall: Omit<Stall, "job"> | undefined,
): Promise<void> {
  const known = (await store.stalls.all()).get(job);
  if (known?.message === stall?.message && known?.isUrgent === stall?.isUrgent) return;
  await store.write(({ stalls }) => (stall ? stalls.save({ job, ...stall }) : stalls.remove(job)));
}

/** Tries a job, and reports how that went. */
export async function tracked<Result>(context: Context, job: string, work: () => Promise<Result>): Promise<Result> {
  let result: Result;
  try {
    result = await work();
  } catch (error) {
    // If the database is at fault, this fails too, and the health check finds that out by itself.
    const stall = { message: publicWords(error), isUrgent: false };
    if (!context.signal.aborted) await reportStall(context, job, stall).catch(() => undefined);
    throw error;
  }
  await reportStall(context, job, undefined);
  return result;
}
