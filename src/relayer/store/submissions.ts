import type { ChainName } from "../../sdk/chains";
import { type Db, type Submission, toRow } from "./schema";

export class Submissions {
  constructor(private readonly db: Db) {}

  async get(chain: ChainName): Promise<Submission | undefined> {
    const row = await this.db.selectFrom("submissions").selectAll().where("chain", "=", chain).executeTakeFirst();
    return (
      row && {
        ...row,
        gasLimit: BigInt(row.gasLimit),
        maxFeePerGas: BigInt(row.maxFeePerGas),
        maxPriorityFeePerGas: row.maxPriorityFeePerGas === null ? null : BigInt(row.maxPriorityFeePerGas),
      }
    );
  }

  /** Fails if the chain has one already, as it may when a replica has just lost the lead. */
  async add(submission: Submission): Promise<void> {
    await this.db.insertInto("submissions").values(toRow(submission)).execute();
  }

  async update(submission: Submission): Promise<void> {
    await this.db
      .updateTable("submissions")
      .set(toRow(submission))
      .where("chain", "=", submission.chain)
      .where("operationKeys", "=", submission.operationKeys)
      .execute();
  }

  /** Removes a chain's submission, and says which operations it carried. */
  async remove(chain: ChainName): Promise<string[]> {
    const query = this.db.deleteFrom("submissions").where("chain", "=", chain).returning("operationKeys");
    return (await query.execute()).flatMap(({ operationKeys }) => JSON.parse(operationKeys) as string[]);
  }
}
