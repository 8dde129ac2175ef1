import { useMutation, useQuery } from "@tanstack/react-query";
import { ChainKind, formatAmount, type ListedRoute, parseAmount, type TransferQuote } from "goliath-bridge";
import { type ReactNode, useState } from "react";

import { bridge } from "./network";
import type { Order } from "./use-transfer";

const nameOf = ({ symbol, sourceChain, destChain }: ListedRoute): string =>
  `${symbol} from ${ChainKind[sourceChain]} to ${ChainKind[destChain]}`;

export function TransferForm({ sender, onConfirm }: { sender: string; onConfirm(order: Order): void }): ReactNode {
  const routes = useQuery({ queryKey: ["routes"], queryFn: () => bridge.getRoutes(), staleTime: Infinity });
  const [fields, setFields] = useState({ route: "", amount: "", recipient: sender });
  const route = routes.data?.find((each) => nameOf(each) === fields.route) ?? routes.data?.[0];

  // A quote is asked for on demand, not at each keystroke: Goliath's node allows 100 calls a minute.
  const review = useMutation({
    async mutationFn({ token, sourceChain, destChain, decimals }: ListedRoute) {
      const amount = parseAmount(fields.amount, decimals);
      const order = { token, sourceChain, destChain, amount, sender, recipient: fields.recipient };
      const quote = await bridge.getQuote(order);
      // With the fee named, one that has gone up since is refused and not paid.
      return { quote, order: { ...order, fee: quote.fee } };
    },
  });
  const most = useMutation({
    mutationFn: (chosen: ListedRoute) => bridge.getMaxAmount({ ...chosen, sender }),
    onSuccess: (amount, { decimals }) => change({ amount: formatAmount(amount, decimals) }),
  });
  function change(changed: Partial<typeof fields>): void {
    setFields((old) => ({ ...old, ...changed }));
    review.reset();
  }

  if (!route) return <p>{routes.error?.message ?? "Reading the routes"}</p>;
  const error = review.error ?? most.error;
  return (
    <form onSubmit={(event) => (event.preventDefault(), review.mutate(route))}>
      <fieldset disabled={most.isPending}>
        <label>
          Route
          <select value={nameOf(route)} onChange={({ target }) => change({ route: target.value })}>
            {routes.data?.map((each) => (
              <option key={nameOf(each)} disabled={each.isPaused || !each.isOpen}>
                {nameOf(each)}
              </option>
            ))}
          </select>
        </label>
        <label>
          Amount
          <input
            inputMode="decimal"
            value={fields.amount}
            onChange={({ target }) => change({ amount: target.value })}
          />
        </label>
        <label>
          Recipient
          <input value={fields.recipient} onChange={({ target }) => change({ recipient: target.value })} />
        </label>
        <button type="button" onClick={() => most.mutate(route)}>
          Max
        </button>
        <button>Review</button>
      </fieldset>
      {error && <p role="alert">{error.message}</p>}
      {review.data && (
        <Terms symbol={route.symbol} quote={review.data.quote} onConfirm={() => onConfirm(review.data.order)} />
      )}
    </form>
  );
}

function Terms({ symbol, quote, onConfirm }: { symbol: string; quote: TransferQuote; onConfirm(): void }): ReactNode {
  const { route, fee, outputAmount, gas, estimatedSeconds, warnings } = quote;
  return (
    <section aria-label="Terms">
      <p>
        {formatAmount(outputAmount, route.destDecimals)} {symbol} will arrive in about {estimatedSeconds} seconds, after
        a fee of {formatAmount(fee, route.decimals)} {symbol}. Gas costs about {formatAmount(gas.costRpc, 18)} of the
        chain's coin.
      </p>
      {warnings.map(({ message }) => (
        <p key={message} role="alert">
          {message}
        </p>
      ))}
      <button type="button" onClick={onConfirm}>
        Send
      </button>
    </section>
  );
}
