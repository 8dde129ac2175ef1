import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { BridgeError, type SendOptions, type TransferProgress } from "goliath-bridge";
import { useState } from "react";
import { getConnectorClient } from "wagmi/actions";

import { bridge, config } from "./network";

const TICKET_KEY = "goliath-bridge.ticket";

export type Order = Omit<SendOptions, "signer">;

export interface Transfer {
  status: string;
  error: Error | null;
  /** A transfer is with the wallet or on its way, so the page offers no other. */
  isBusy: boolean;
  send(order: Order): void;
  /** Drops the ticket, as for a prompt that the user closed while the page was gone. It cancels nothing. */
  forget?(): void;
}

function describe(progress: TransferProgress): string {
  switch (progress.step) {
    case "validated":
      return "Checking your funds";
    case "approving":
    case "signing":
    case "sending":
      return "Confirm in your wallet";
    case "approved":
      return "Approved";
    case "sent":
      return "Sent";
    case "mined":
    case "relaying":
      return "On its way. You can close this page";
    case "completed":
      return `${progress.operation.outputAmountFormatted} ${progress.operation.token} arrived`;
  }
}

/** Whether the funds have left or may have, so that the transfer must be followed and not sent again. */
const canResume = (error: unknown): boolean => error instanceof BridgeError && "ticket" in error.details;

/** One transfer at a time. Its ticket is in the browser's storage from the wallet's prompt until it has arrived. */
export function useTransfer(): Transfer {
  const [ticket, setTicket] = useState(() => localStorage.getItem(TICKET_KEY));
  const [status, setStatus] = useState(ticket ? "Looking for your transfer" : "");

  function onProgress(progress: TransferProgress): void {
    if ("ticket" in progress) localStorage.setItem(TICKET_KEY, JSON.stringify(progress.ticket));
    setStatus(describe(progress));
  }

  function clear(finalStatus?: string): void {
    localStorage.removeItem(TICKET_KEY);
    setTicket(null);
    if (finalStatus !== undefined) setStatus(finalStatus);
  }

  // The SDK asks the wallet to switch chains, so any of the connector's chains will do.
  const sending = useMutation({
    mutationFn: async (order: Order) => bridge.send({ ...order, signer: await getConnectorClient(config), onProgress }),
    onSettled: (_ticket, error) =>
      error && !canResume(error) ? clear("") : setTicket(localStorage.getItem(TICKET_KEY)),
  });

  // The same for a ticket that this page made, and for one that it found on loading. It needs no wallet.
  const following = useQuery({
    queryKey: ["transfer", ticket],
    queryFn: !ticket
      ? skipToken
      : async ({ signal }) => {
          const result = await bridge.resume(ticket, { signal, onProgress, timeoutMs: Infinity });
          clear();
          return result;
        },
    retry: false,
    staleTime: Infinity,
  });

  return {
    status,
    error: following.error ?? (canResume(sending.error) ? null : sending.error),
    isBusy: sending.isPending || ticket !== null,
    send: sending.mutate,
    forget: ticket ? () => clear("") : undefined,
  };
}
