import { sql } from "kysely";

import type { Outcome } from "../../chain/bridge-logs";
import type { Waits } from "../../chain/finality";
import type { ChainName } from "../../sdk/chains";
import { type Effort, isUnderWay, type Operation, operationIdOf, type Progress, type Transfer } from "../model";
import { freesNonce, isFaithful, progressOf } from "../progress";
import type { OperationQueries } from "./operation-queries";
import type { Outcomes } from "./outcomes";
import { chunksOf, type Db, toRow } from "./schema";

export type Changes = Partial<Effort & Waits & Pick<Transfer, "recipient">>;

type Change = (operation: Operation) => Changes;

const NO_EFFORT: Effort = {
  isInFlight: false,
  isCautious: false,
  batchLimit: null,
  failure: null,
  setback: null,
  gasSpent: 0,
  failures: 0,
  retryAtMs: 0,
  obstacle: null,
  finalizedAtMs: null,
  submittedAtMs: null,
  resumedAtMs: null,
};

/** What the destination's last log changes in an operation, beyond its progress. */
function learnFrom(operation: Operation, outcome: Outcome | undefined): Changes {
  if (outcome?.blockTime == null || outcome.kind === "returned") return {};
  if (!freesNonce(outcome)) return isFaithful(operation, outcome) ? { recipient: outcome.recipient } : {};
  if ((operation.destinationTxHash ?? operation.forwardTxHash) === null) return {};
  // The voiding is news, and the transfer starts afresh. A recipient that only the voided hold named goes with it.
  return { failures: 0, retryAtMs: 0, obstacle: null, ...(operation.needsIntent && { recipient: null }) };
}

function differences(operation: Operation, wanted: Changes & Progress): Partial<Operation> {
  const entries = Object.entries(wanted).filter(([field, value]) => operation[field as keyof Operation] !== value);
  return Object.fromEntries(entries);
}

/** The writes to operations. Each one recomputes their progress, so that it never disagrees with its sources. */
export class Operations {
  constructor(
    private readonly db: Db,
    private readonly queries: OperationQueries,
    private readonly outcomes: Outcomes,
  ) {}

  /** Replaces a chain's unconfirmed transfers up to a block with those just read. A final one is never replaced. */
  async record(origin: ChainName, transfers: readonly Transfer[], throughBlock: number): Promise<void> {
    const unconfirmed = this.db.deleteFrom("operations").where("origin", "=", origin).where("isFinal", "=", sql.lit(0));
    await unconfirmed.where("blockNumber", "<=", throughBlock).execute();

    for (const chunk of chunksOf(transfers)) {
      const keys = chunk.map(({ key }) => key);
      // A reorg can move a nonce to an earlier block than the one in which it was last seen.
      await unconfirmed.where("key", "in", keys).execute();
      const rows = chunk.map(({ nonce: _inKey, ...transfer }) => {
        const effort = {
          ...NO_EFFORT,
          finalizedAtMs: transfer.isFinal && !transfer.awaitsFinality ? Date.now() : null,
        };
        const operationId = operationIdOf(transfer.transferId);
        return toRow({ operationId, ...transfer, ...effort, ...progressOf({ ...transfer, ...effort }, undefined) });
      });
      await this.db
        .insertInto("operations")
        .values(rows)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await this.update((await this.outcomes.of(keys)).map(({ key }) => key));
    }
  }

  /** Works out anew what a chain's unfinished transfers wait for: all of them, or those that await finality. */
  async setWaits(origin: ChainName, which: "all" | "awaiting", waitsOf: (transfer: Transfer) => Waits): Promise<void> {
    const open = this.db
      .selectFrom("operations")
      .select("key")
      .where("origin", "=", origin)
      .where("task", "is not", null);
    const rows = await (which === "all" ? open : open.where("awaitsFinality", "=", 1)).execute();
    await this.update(
      rows.map(({ key }) => key),
      (operation) => {
        const waits = waitsOf(operation);
        const isConfirmed = operation.isFinal && !waits.awaitsFinality;
        return { ...waits, finalizedAtMs: isConfirmed ? (operation.finalizedAtMs ?? Date.now()) : null };
      },
    );
  }

  /** Applies changes, if there are any, and brings the operations' progress up to date with the destinations' logs. */
  async update(keys: readonly string[], change: Change = () => ({})): Promise<void> {
    for (const chunk of chunksOf([...new Set(keys)])) {
      const operations = await this.queries.byKeys(chunk);
      await this.apply(operations, change);
      // A first leg shows its second's progress, which for a return depends on the first's sender.
      const firstKeys = operations.flatMap(({ key, finalChain, forwardOf }) => forwardOf ?? (finalChain ? key : []));
      await this.apply(await this.queries.secondLegsOf(firstKeys));
      await this.apply(await this.queries.byKeys(firstKeys));
    }
  }

  private async apply(operations: readonly Operation[], change: Change = () => ({})): Promise<void> {
    if (operations.length === 0) return;
    const outcomes = await this.outcomes.of(operations.map(({ key }) => key));
    const lastOutcomes = new Map(outcomes.map((each) => [`${each.chain} ${each.key}`, each]));
    const firstLegs = await this.queries.byKeys(operations.flatMap(({ forwardOf }) => forwardOf ?? []));
    const secondLegs = await this.queries.secondLegsOf(
      operations.flatMap(({ key, finalChain }) => (finalChain ? key : [])),
    );
    // A batch's operations mostly change alike, and then one statement serves them all.
    const keysByUpdate = new Map<string, string[]>();
    const nowMs = Date.now();
    for (const operation of operations) {
      const outcome = lastOutcomes.get(`${operation.destination} ${operation.key}`);
      const changes = { ...change(operation), ...learnFrom(operation, outcome) };
      const progress = progressOf({ ...operation, ...changes }, outcome, {
        first: firstLegs.find(({ key }) => key === operation.forwardOf),
        second: secondLegs.find(({ forwardOf, txHash }) => forwardOf === operation.key && txHash === outcome?.txHash),
      });
      if (isUnderWay(progress) && !isUnderWay(operation)) changes.resumedAtMs = nowMs;
      const update = JSON.stringify(toRow(differences(operation, { ...changes, ...progress })));
      if (update !== "{}") keysByUpdate.set(update, [...(keysByUpdate.get(update) ?? []), operation.key]);
    }
    for (const [update, alike] of keysByUpdate) {
      const values = JSON.parse(update) as object;
      await this.db.updateTable("operations").set(values).where("key", "in", alike).execute();
    }
  }
}
