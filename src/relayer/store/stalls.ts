import { type Db, type Stall, toRow } from "./schema";

/** Why each job's last try failed, kept in the database so that every replica can say why a transfer waits. */
export class Stalls {
  constructor(private readonly db: Db) {}

  async all(): Promise<Map<string, Stall>> {
    const rows = await this.db.selectFrom("stalls").selectAll().execute();
    return new Map(rows.map((row) => [row.job, { ...row, isUrgent: row.isUrgent === 1 }]));
  }

  async save(stall: Stall): Promise<void> {
    await this.db
      .insertInto("stalls")
      .values(toRow(stall))
      .onConflict((conflict) => conflict.column("job").doUpdateSet(toRow(stall)))
      .execute();
  }

  async remove(job: string): Promise<void> {
    await this.db.deleteFrom("stalls").where("job", "=", job).execute();
  }
}
