import { BridgeError } from "../../amounts";
import { type Arrival, decodeLogs, type Departure, MissingLog, TOPICS } from "../../chain/bridge-logs";
import type { Chain, Header, RpcLog } from "../../chain/chain";
import { LogReader } from "../../chain/log-reader";
import { lockInterface } from "../../sdk/interfaces";
import type { Terminal } from "../terminal";

/** A change that the owner made to a locked amount, with `setLockedTokens` or by a migration. */
export interface Adjustment {
  blockNumber: number;
  chain: number;
  token: string;
  change: bigint;
}

/** Which of a remote route's nonces are this bridge's to pay. The others were a predecessor's. */
export interface Acceptance {
  chain: number;
  firstNonce: bigint;
  unpaidNonces: bigint[];
}

const ATTEMPTS = 3;
const PROGRESS_INTERVAL_MS = 10_000;

const topicOf = (event: string): string => lockInterface().encodeFilterTopics(event, [])[0] as string;
const LOCKED_TOKENS_SET = topicOf("LockedTokensSet");
const ROUTE_ACCEPTED = topicOf("RouteAccepted");

/** All that one bridge has logged about transfers and its ledger, in the chain's order. */
export class BridgeLog {
  readonly departures: Departure[] = [];
  readonly arrivals: Arrival[] = [];
  readonly adjustments: Adjustment[] = [];
  readonly acceptances: Acceptance[] = [];
  private readonly heads: Header[] = [];
  private readonly reader: LogReader;
  private nextBlock: number;

  constructor(
    readonly chain: Chain,
    private readonly terminal: Terminal,
  ) {
    this.reader = new LogReader(chain, [...TOPICS, LOCKED_TOKENS_SET, ROUTE_ACCEPTED]);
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
    this.arrivals.push(...arrivals);
    for (const { topics, data, blockNumber } of logs) {
      if (topics[0] === LOCKED_TOKENS_SET) {
        const fields = lockInterface().decodeEventLog("LockedTokensSet", data, topics).toArray();
        const [chain, token, before, after] = fields as [bigint, string, bigint, bigint];
        this.adjustments.push({
          blockNumber: Number(blockNumber),
          chain: Number(chain),
          token,
          change: after - before,
        });
      } else if (topics[0] === ROUTE_ACCEPTED) {
        const fields = lockInterface().decodeEventLog("RouteAccepted", data, topics).toArray(true);
        const [chain, , firstNonce, unpaidNonces] = fields as [bigint, string, bigint, bigint[]];
        this.acceptances.push({ chain: Number(chain), firstNonce, unpaidNonces });
      }
    }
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
