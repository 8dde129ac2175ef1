import type { Client } from "pg";

/** Chooses the one replica that indexes and submits. It saves gas: the contracts alone stop a second payment. */
export interface LeaderLock {
  /** Takes the lock if it is free, and says whether this replica has it now. */
  hold(): Promise<boolean>;
  release(): Promise<void>;
}

/** A write lock on a file beside the database, which the system frees when its holder's process ends. */
export class SqliteLeaderLock implements LeaderLock {
  private isHeld = false;

  constructor(private readonly file: { exec(statement: string): unknown; close(): unknown }) {}

  hold(): Promise<boolean> {
    try {
      if (!this.isHeld) this.file.exec("pragma journal_mode = off; begin exclusive");
      return Promise.resolve((this.isHeld = true));
    } catch (error) {
      return (error as { code?: string }).code === "SQLITE_BUSY"
        ? Promise.resolve(false)
        : Promise.reject(error as Error);
    }
  }

  release(): Promise<void> {
    // A commit would write the empty file's first page, which a full disk refuses.
    if (this.isHeld) this.file.exec("rollback");
    this.isHeld = false;
    this.file.close();
    return Promise.resolve();
  }
}

/** Ends the transaction of a replica that has vanished, whose locks would keep the next leader out. */
export const IDLE_LIMIT = "set local idle_in_transaction_session_timeout = '30s'";

const HEARTBEAT_MS = 5_000;

/**
 * An advisory lock in a transaction that stays open, since only that keeps one server connection behind any pooler. The
 * transaction reads and writes no table, so it holds back no vacuum.
 */
export class PostgresLeaderLock implements LeaderLock {
  private client: Client | undefined;
  /** Set while the lock is held. */
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(private readonly createClient: () => Client) {}

  async hold(): Promise<boolean> {
    try {
      const client = this.client ?? (await this.connect());
      // For the holder, a round trip shows that the transaction, and so the lock, is still there.
      const showLife = (): Promise<unknown> => client.query("select 1");
      if (this.heartbeat) return await showLife().then(() => true);

      await client.query(`begin isolation level read committed; ${IDLE_LIMIT}`);
      const { rows } = await client.query<{ held: boolean }>(
        "select pg_try_advisory_xact_lock(hashtext('goliath-bridge:' || current_schema())) as held",
      );
      if (rows[0]?.held !== true) return await client.query("rollback").then(() => false);
      // A failure is found by the next `hold`.
      this.heartbeat = setInterval(() => void showLife().catch(() => undefined), HEARTBEAT_MS).unref();
      return true;
    } catch (error) {
      await this.release();
      throw error;
    }
  }

  async release(): Promise<void> {
    const { client } = this;
    clearInterval(this.heartbeat);
    [this.client, this.heartbeat] = [undefined, undefined];
    await client?.end().catch(() => undefined);
  }

  private async connect(): Promise<Client> {
    const client = (this.client = this.createClient());
    client.on("error", () => undefined);
    await client.connect();
    return client;
  }
}
