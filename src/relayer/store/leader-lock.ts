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
    if (this.isHeld) this.file.exec("commit");
    this.isHeld = false;
    this.file.close();
    return Promise.resolve();
  }
}

/** A session's advisory lock, which PostgreSQL frees when its holder's connection ends. */
export class PostgresLeaderLock implements LeaderLock {
  private client: Client | undefined;
  private isHeld = false;

  constructor(private readonly createClient: () => Client) {}

  async hold(): Promise<boolean> {
    try {
      const client = this.client ?? (await this.connect());
      // For the holder, a round trip shows that the session, and so the lock, is still there.
      const attempt = this.isHeld ? "true" : "pg_try_advisory_lock(hashtext('goliath-bridge:' || current_schema()))";
      const { rows } = await client.query<{ held: boolean }>(`select ${attempt} as held`);
      return (this.isHeld = rows[0]?.held === true);
    } catch (error) {
      await this.release();
      throw error;
    }
  }

  async release(): Promise<void> {
    const { client } = this;
    [this.client, this.isHeld] = [undefined, false];
    await client?.end().catch(() => undefined);
  }

  private async connect(): Promise<Client> {
    const client = (this.client = this.createClient());
    client.on("error", () => undefined);
    await client.connect();
    // A leader whose machine vanishes closes nothing. This has the server notice within half a minute.
    await client.query("set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3");
    return client;
  }
}
