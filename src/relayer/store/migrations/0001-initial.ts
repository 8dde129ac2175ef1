import { type CreateTableBuilder, type Kysely, sql } from "kysely";

type Columns = Record<string, "text" | "bigint" | "text?" | "bigint?">;

function table(db: Kysely<unknown>, name: string, key: string[], columns: Columns): Promise<void> {
  let builder: CreateTableBuilder<string, string> = db.schema.createTable(name);
  for (const [column, type] of Object.entries(columns)) {
    const dataType = type.startsWith("text") ? "text" : "bigint";
    builder = builder.addColumn(column, dataType, (options) => (type.endsWith("?") ? options : options.notNull()));
  }
  return builder.addPrimaryKeyConstraint(`${name}_pk`, key).execute();
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await table(db, "cursors", ["chain"], {
    chain: "text",
    chain_id: "bigint",
    bridge: "text",
    peers: "text",
    next_block: "bigint",
    verified_block: "bigint",
    anchor_block: "bigint",
    anchor_hash: "text?",
    anchor_time: "bigint",
    indexed_block: "bigint",
    indexed_hash: "text?",
    head_block: "bigint",
    head_time: "bigint",
    polled_at_ms: "bigint",
  });
  await table(db, "operations", ["key"], {
    key: "text",
    origin: "text",
    destination: "text",
    transfer_id: "text",
    tx_hash: "text",
    log_index: "bigint",
    block_number: "bigint",
    block_time: "bigint",
    is_final: "bigint",
    symbol: "text",
    token: "text",
    decimals: "bigint",
    destination_token: "text",
    destination_decimals: "bigint",
    gross: "text",
    fee: "text",
    fee_bps: "bigint",
    output: "text",
    sender: "text",
    recipient: "text?",
    needs_intent: "bigint",
    hold_end_time: "bigint?",
    return_of: "text?",
    is_in_flight: "bigint",
    is_cautious: "bigint",
    failures: "bigint",
    retry_at_ms: "bigint",
    obstacle: "text?",
    finalized_at_ms: "bigint?",
    submitted_at_ms: "bigint?",
    status: "text",
    reason: "text?",
    task: "text?",
    ready_time: "bigint",
    destination_tx_hash: "text?",
    completed_time: "bigint?",
  });
  await table(db, "outcomes", ["chain", "block_number", "log_index"], {
    chain: "text",
    block_number: "bigint",
    log_index: "bigint",
    block_time: "bigint?",
    tx_hash: "text",
    key: "text",
    kind: "text",
    token: "text?",
    amount: "text?",
    recipient: "text?",
    hold_reason: "text?",
    release_time: "bigint?",
  });
  await table(db, "intents", ["id"], {
    id: "text",
    digest: "text",
    sender: "text",
    recipient: "text",
    amount_atomic: "text",
    value_rpc: "text",
    idempotency_key: "text",
    deadline: "bigint",
    nonce: "text",
    signature: "text",
    created_at_ms: "bigint",
    bound_tx_hash: "text?",
    operation_key: "text?",
  });
  await table(db, "submissions", ["chain"], {
    chain: "text",
    origin: "text",
    account: "text",
    nonce: "bigint",
    data: "text",
    gas_limit: "text",
    max_fee_per_gas: "text",
    max_priority_fee_per_gas: "text?",
    tx_hashes: "text",
    operation_keys: "text",
    signed_at_ms: "bigint",
  });
  await table(db, "alerts", ["name"], { name: "text", message: "text", halted_lane: "text?" });

  // The partial indexes hold only unfinished work, so the lanes' queries cost the same however long the history is.
  for (const statement of [
    "index operations_by_tx on operations (tx_hash, log_index)",
    "index operations_by_transfer_id on operations (transfer_id)",
    "index operations_by_sender on operations (sender, block_time, block_number, log_index)",
    "index operations_by_recipient on operations (recipient, block_time, block_number, log_index) where recipient <> sender",
    "index operations_open on operations (origin, destination, task, block_number, log_index) where task is not null",
    "index operations_unconfirmed on operations (origin, block_number) where is_final = 0",
    "index operations_unaddressed on operations (block_number, log_index) where recipient is null and task is not null",
    "index operations_forged on operations (origin, block_time) where status = 'FAILED' or obstacle = 'UnbackedReturn'",
    "index outcomes_by_key on outcomes (key)",
    "index outcomes_unconfirmed on outcomes (chain, block_number) where block_time is null",
    "unique index intents_by_digest on intents (digest)",
    "index intents_by_sender on intents (sender, idempotency_key)",
    "index intents_by_operation on intents (operation_key)",
    "index intents_unused on intents (deadline) where operation_key is null",
  ]) {
    await sql.raw(`create ${statement}`).execute(db);
  }
}
