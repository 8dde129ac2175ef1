import type { Expression, ExpressionBuilder, SelectQueryBuilder, SqlBool } from "kysely";

import { chunksOf, type Db, type Intent, type Tables, toRow } from "./schema";

type Query = SelectQueryBuilder<Tables, "intents", Tables["intents"]>;

async function run(query: Query): Promise<Intent[]> {
  return (await query.execute()).map((row) => ({ ...row, valueRpc: BigInt(row.valueRpc) }));
}

/** What matching needs of an intent. */
export type Candidate = Pick<Intent, "id" | "sender" | "recipient" | "valueRpc" | "deadline" | "boundTxHash">;

function fitsWaitingTransfer(query: ExpressionBuilder<Tables, "intents">): Expression<SqlBool> {
  return query.exists(
    query
      .selectFrom("operations")
      .select("key")
      .whereRef("operations.sender", "=", "intents.sender")
      .whereRef("operations.gross", "=", "intents.valueRpc")
      .whereRef("operations.blockTime", "<=", "intents.deadline")
      .where("operations.recipient", "is", null)
      .where("operations.task", "is not", null),
  );
}

/** Any replica writes intents, so every change here is conditional on the row still being as its writer saw it. */
export class Intents {
  constructor(private readonly db: Db) {}

  /** Stores an intent, and returns it or the one that was stored before with the same content. */
  async add(intent: Intent): Promise<Intent> {
    await this.db
      .insertInto("intents")
      .values(toRow(intent))
      .onConflict((conflict) => conflict.column("digest").doNothing())
      .execute();
    return (await this.by("digest", intent.digest)) ?? intent;
  }

  async by(field: "id" | "digest", value: string): Promise<Intent | undefined> {
    return (await run(this.all().where(field, "=", value).limit(1)))[0];
  }

  async ofSenderBy(
    sender: string,
    field: "idempotencyKey" | "boundTxHash",
    value: string,
  ): Promise<Intent | undefined> {
    return (await run(this.all().where("sender", "=", sender).where(field, "=", value).limit(1)))[0];
  }

  /** A sender's intents that have paid nothing, oldest first. */
  unusedOf(sender: string): Promise<Intent[]> {
    return run(this.all().where("sender", "=", sender).where("operationKey", "is", null).orderBy("createdAtMs"));
  }

  /** The unused intents that some waiting transfer could use, oldest first. Every poll reads these, so it is lean. */
  async candidates(senders: readonly string[]): Promise<Candidate[]> {
    const candidates: Candidate[] = [];
    for (const chunk of chunksOf([...new Set(senders)])) {
      const rows = await this.db
        .selectFrom("intents")
        .select(["id", "sender", "recipient", "valueRpc", "deadline", "boundTxHash"])
        .where("sender", "in", chunk)
        .where("operationKey", "is", null)
        .where(fitsWaitingTransfer)
        .orderBy("createdAtMs")
        .execute();
      candidates.push(...rows.map((row) => ({ ...row, valueRpc: BigInt(row.valueRpc) })));
    }
    return candidates;
  }

  /** The intents that pay these operations. */
  async paying(operationKeys: readonly string[]): Promise<Intent[]> {
    const intents: Intent[] = [];
    for (const chunk of chunksOf(operationKeys)) {
      intents.push(...(await run(this.all().where("operationKey", "in", chunk))));
    }
    return intents;
  }

  async countUnused(): Promise<number> {
    const query = this.db.selectFrom("intents").select(({ fn }) => fn.countAll<number>().as("count"));
    return (await query.where("operationKey", "is", null).executeTakeFirstOrThrow()).count;
  }

  /** Says whether the intent was still unbound. */
  bind(id: string, boundTxHash: string): Promise<boolean> {
    return this.setOnce(id, "boundTxHash", boundTxHash);
  }

  /** Spends an intent on a transfer, and says whether it was still unused. */
  use(id: string, operationKey: string): Promise<boolean> {
    return this.setOnce(id, "operationKey", operationKey);
  }

  /** Takes a transfer's intent away from it. It stays spent, because a signature for it may be in someone's hands. */
  async drop(operationKey: string): Promise<void> {
    const query = this.db.updateTable("intents").set("operationKey", `dropped ${operationKey}`);
    await query.where("operationKey", "=", operationKey).execute();
  }

  /** Deletes the unused intents whose deadline is before `time`, but for those that a stored transfer could use. */
  async purge(time: number): Promise<void> {
    await this.db
      .deleteFrom("intents")
      .where("operationKey", "is", null)
      .where("deadline", "<", time)
      .where((query) => query.not(fitsWaitingTransfer(query)))
      .execute();
  }

  private async setOnce(id: string, field: "boundTxHash" | "operationKey", value: string): Promise<boolean> {
    const query = this.db.updateTable("intents").set(field, value).where("id", "=", id).where(field, "is", null);
    return (await query.executeTakeFirstOrThrow()).numUpdatedRows === 1n;
  }

  private all(): Query {
    return this.db.selectFrom("intents").selectAll();
  }
}
