import type { Client } from "pg";

/** Chooses the one replica that indexes and submits. It saves gas: the contracts alone stop a second payment. */
export interface LeaderLock {
  /** Takes the lock if it is free, and says whether this replica has it now. */
  hold(): Promise<boolean>;
  release(): Promise<void>;
}

/** An SQLite file has one relayer. */
export const SOLE_LEADER: LeaderLock = { hold: () => Promise.resolve(true), release: () => Promise.resolve() };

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
