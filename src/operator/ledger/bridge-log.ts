import { BridgeError } from "../../amounts";
import {
  type Arrival,
  byPosition,
  decodeLogs,
  type Departure,
  MissingLog,
  placeOf,
  TOPICS,
} from "../../chain/bridge-logs";
import type { Chain, Header, RpcLog } from "../../chain/chain";
import { LogReader } from "../../chain/log-reader";
import { keyOf } from "../../chain/transfer-key";
import { chainNameOf } from "../../sdk/chains";
import { lockInterface } from "../../sdk/interfaces";
import type { Terminal } from "../terminal";

/** A change that the owner made to a locked amount, with `setLockedTokens` or by a migration. */
export interface Adjustment {
  blockNumber: number;
  chain: number;
  token: string;
  before: bigint;
  after: bigint;
  txHash: string;
}

/** Which of a remote route's nonces are this bridge's to pay. The others were a predecessor's. */
export interface Acceptance {
  chain: number;
  firstNonce: bigint;
}

export interface AttesterChange {
  blockNumber: number;
  attesters: string[];
  threshold: number;
}

const ATTEMPTS = 3;
const PROGRESS_INTERVAL_MS = 10_000;

const topicOf = (event: string): string => lockInterface().encodeFilterTopics(event, [])[0] as string;
const OWNER_EVENTS = new Map(
  (["LockedTokensSet", "RouteAccepted", "AttestersSet", "HoldsSuspended", "Migrated"] as const).map((event) => [
    topicOf(event),
    event,
  ]),
);

/** All that one bridge has logged about transfers and its ledger, in the chain's order. */
export class BridgeLog {
  readonly departures: Departure[] = [];
  readonly arrivals: Arrival[] = [];
  readonly adjustments: Adjustment[] = [];
  readonly acceptances: Acceptance[] = [];
  readonly attesterChanges: AttesterChange[] = [];
  readonly suspensions: { blockNumber: number; suspendedAt: bigint }[] = [];
  readonly migrations: { token: string; txHash: string }[] = [];
  private readonly heads: Header[] = [];
  private readonly reader: LogReader;
  private nextBlock: number;

  constructor(
    readonly chain: Chain,
    private readonly terminal: Terminal,
  ) {
    this.reader = new LogReader(chain, [...TOPICS, ...OWNER_EVENTS.keys()]);
    this.nextBlock = chain.config.startBlock;
  }

  /** Reads on to the chain's newest block, and returns that. */
  async readToHead(): Promise<Header> {
    const head = await this.chain.header("latest");
    this.heads.push(head);
    let reportedAtMs = Date.now();
    while (this.nextBlock <= head.number) {
      const { logs, to } = await this.reader.page(this.nextBlock, head.number);
      this.add(logs);
      this.nextBlock = to + 1;
      if (Date.now() - reportedAtMs < PROGRESS_INTERVAL_MS) continue;
      this.terminal.say(`${this.chain.name}: read up to block ${to} of ${head.number}`);
      reportedAtMs = Date.now();
    }
    return head;
  }

  /** Whether no reorg has taken away a block that was read. */
  async isIntact(): Promise<boolean> {
    return (await Promise.all(this.heads.map((head) => this.chain.stillHas(head)))).every(Boolean);
  }

  private add(logs: RpcLog[]): void {
    const { departures, arrivals } = decodeLogs(this.chain.config, logs);
    this.departures.push(...departures);
    arrivals.push(...logs.flatMap((log) => this.addOwnerEvent(log)));
    this.arrivals.push(...arrivals.sort(byPosition));
  }

  /** Returns the nonces that the event frees: `acceptRoute` frees those that a predecessor left unpaid. */
  private addOwnerEvent(log: RpcLog): Arrival[] {
    const event = OWNER_EVENTS.get(log.topics[0] ?? "");
    if (event === undefined) return [];
    const fields: unknown[] = lockInterface().decodeEventLog(event, log.data, log.topics).toArray(true);
    const place = placeOf(log);
    if (event === "AttestersSet") {
      this.attesterChanges.push({ ...place, attesters: fields[0] as string[], threshold: Number(fields[1]) });
    }
    if (event === "HoldsSuspended") this.suspensions.push({ ...place, suspendedAt: fields[0] as bigint });
    if (event === "Migrated") this.migrations.push({ ...place, token: fields[0] as string });
    if (event === "LockedTokensSet") {
      const [chain, token, before, after] = fields as [bigint, string, bigint, bigint];
      this.adjustments.push({ ...place, chain: Number(chain), token, before, after });
    }
    if (event !== "RouteAccepted") return [];

    const [chain, , firstNonce, unpaidNonces] = fields as [bigint, string, bigint, bigint[]];
    this.acceptances.push({ chain: Number(chain), firstNonce });
    const origin = chainNameOf(Number(chain));
    const nothing = { token: null, amount: null, recipient: null, holdReason: null, releaseTime: null };
    const freed = { ...place, ...nothing, chain: this.chain.name, kind: "freed" } as const;
    return origin === undefined ? [] : unpaidNonces.map((nonce) => ({ ...freed, key: keyOf(origin, nonce) }));
  }
}

/** Runs `work` on logs that it opens, and starts again if a reorg or a node's omission has made its answer unsound. */
export async function withLogs<Result>(
  terminal: Terminal,
  work: (open: (chain: Chain) => BridgeLog) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    const logs: BridgeLog[] = [];
    const open = (chain: Chain): BridgeLog => {
      const log = new BridgeLog(chain, terminal);
      logs.push(log);
      return log;
    };
    let problem = "A reorg replaced blocks that had been read. Run again";
    try {
      const result = await work(open);
      if ((await Promise.all(logs.map((log) => log.isIntact()))).every(Boolean)) return result;
    } catch (error) {
      if (!(error instanceof MissingLog)) throw error;
      problem = `${error.message}. Check the description's startBlock, or use a node that keeps all logs`;
    }
    if (attempt === ATTEMPTS) throw new BridgeError(problem, "INCOMPLETE_HISTORY");
  }
}
