import { existsSync } from "node:fs";
import { join } from "node:path";

import { z } from "zod";

import { addressField } from "../files/fields";
import { readJsonFile } from "../files/read-json";
import { writeJsonFile } from "../files/write-json";
import type { NetworkFacts } from "./networks";

const hashField = z.string().regex(/^0x[\da-f]{64}$/);
const integerField = z.string().regex(/^\d+$/);

/** What a creation is known by, and what verifying its source takes. */
const creationFields = { contract: z.string(), args: z.array(z.unknown()) };

const attemptSchema = z.object({
  hash: hashField,
  summary: z.string(),
  /** A hash of the recipient, value and data: equal for two attempts at one step. */
  digest: hashField,
  maxFeePerGas: integerField,
  maxPriorityFeePerGas: integerField,
  creates: z.object({ name: z.string(), ...creationFields }).optional(),
});

const contractSchema = z.object({
  ...creationFields,
  address: addressField,
  transactionHash: hashField,
  blockNumber: z.int(),
});

const recordSchema = z.object({
  version: z.literal(1, "expected 1, the only version of this format that this release reads"),
  chainId: z.int(),
  contracts: z.record(z.string(), contractSchema),
  /** The block of the last transaction. A node that has not reached it would show stale state. */
  lastBlock: z.int(),
  /** The tags whose deployment has been completed once. */
  finished: z.array(z.string()),
  /** Every transaction that was signed with a nonce whose outcome is not known yet. At most one can be mined. */
  pending: z.object({ from: addressField, nonce: z.int(), attempts: z.array(attemptSchema) }).optional(),
});

export type Attempt = z.output<typeof attemptSchema>;
export type DeployedContract = z.output<typeof contractSchema>;
export type RecordData = z.output<typeof recordSchema>;

export function recordPath(directory: string, { name }: NetworkFacts): string {
  return join(directory, `${name}.record.json`);
}

/** What the runs on one network have done: the only thing that a run cannot learn from the chains. */
export class NetworkRecord {
  readonly path: string;
  private current: RecordData;

  constructor(
    directory: string,
    private readonly network: NetworkFacts,
  ) {
    this.path = recordPath(directory, network);
    const schema = recordSchema.extend({ chainId: z.literal(network.chainId) });
    this.current = existsSync(this.path) ? readJsonFile(this.path, schema) : this.empty();
  }

  get data(): Readonly<RecordData> {
    return this.current;
  }

  /** The changes are on disk when this returns. */
  update(changes: Partial<RecordData>): void {
    const next = { ...this.current, ...changes };
    writeJsonFile(this.path, next);
    this.current = next;
  }

  /** Starts again from nothing. The file is replaced by the next update. */
  forget(): void {
    this.current = this.empty();
  }

  private empty(): RecordData {
    return { version: 1, chainId: this.network.chainId, contracts: {}, lastBlock: 0, finished: [] };
  }
}
