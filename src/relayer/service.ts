// A file of their own keeps the database's and the server's types out of the package's public ones.

/** A running relayer, attester or guard. */
export interface Service {
  /** Where it listens, such as `http://127.0.0.1:8547`. */
  url: string;
  /** Ends every loop at a safe point, then closes the server and the database. */
  stop(): Promise<void>;
}

export interface StartOptions {
  /** Gives up a start that is still waiting for a node, which then rejects. It does nothing once the service runs. */
  signal?: AbortSignal;
}
