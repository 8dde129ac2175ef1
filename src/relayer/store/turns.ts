import { type Expression, type RawBuilder, sql } from "kysely";

/**
 * The keys of the first `limit` operations of a queue, each with its `place`, in an order that no flood can hold up.
 *
 * Routes take turns, and on each route senders take turns. Addresses cost nothing, so that alone would not stop a flood
 * from many senders: among the senders of one turn, places go alike to the oldest transfer and to the largest. Dust is
 * never the largest, and nothing waits for ever, since it becomes the oldest.
 *
 * @param queue Selects `key`, `sender`, `output`, `block_number` and `log_index`.
 */
export function inTurns(queue: Expression<unknown>, limit: number): RawBuilder<{ key: string; place: number }> {
  // A key ends in the ten digits of its sequence number, and an amount is decimal text.
  const route = sql`substr(key, 1, length(key) - 10)`;
  const age = sql`block_number, log_index`;
  const size = sql`length(output) desc, output desc`;
  return sql`(
    select key, case when by_age < by_size then by_age else by_size end as place from (
      select key, ${age},
        row_number() over (partition by ${route} order by turn, ${age}) as by_age,
        row_number() over (partition by ${route} order by turn, ${size}, ${age}) as by_size
      from (
        select *, row_number() over (partition by ${route}, sender order by ${age}) as turn from ${queue} as queue
      ) as turns
      where turn <= ${limit}
    ) as places
    order by place, ${age} limit ${limit}
  )`;
}
