// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "./IBridge.sol";

/// @title What the owner of either bridge can do, beside `IBridge.voidHold`
/// @notice A route comes into use in four steps, each on both chains before the next: `addRoute`, `acceptRoute` with
/// its rate limit and fees, opening inbound, opening outbound.
/// @dev Call these on the bridge. It checks the caller, and runs the function of the same name in its admin module.
interface IBridgeAdmin {
    /// @notice Resumes the directions given as true, and leaves the others as they are.
    function unpause(bool outbound, bool inbound) external;

    /// @notice Replaces the whole set, given in ascending order. A removed attester's signatures stop counting at once.
    /// @dev While inbound transfers are paused, as they are after a theft of keys, it also calls `suspendHolds`.
    function setAttesters(address[] calldata attesters, uint8 newThreshold) external;

    function setGuardian(address newGuardian) external;

    function setTreasury(address newTreasury) external;

    function setPayoutGas(uint24 forToken, uint24 forCoin) external;

    function setDelays(uint32 newHoldDelay, uint32 newReturnDelay) external;

    /// @notice Lists a chain, or names the successor of its bridge. A listed chain keeps its id and its prefix.
    function setChain(uint8 chain, uint64 chainId, address bridge, bytes32 prefix) external;

    /// @notice Adds a route, closed in both directions and with a rate limit of zero.
    /// @param routeId Numbers this side's transfers. It must be above `lastRouteId`, so that none is ever reused.
    function addRoute(uint8 chain, address token, uint24 routeId, address remoteToken, uint8 remoteDecimals) external;

    /// @notice Corrects a route that has sent nothing. Its remote token can change only while nothing is locked.
    /// @param routeId The route's own or, if the other side accepted that wrongly, a new one, which closes it outbound.
    function correctRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external;

    /// @notice Accepts the other side's transfers of one route id, from `firstNonce` on. An id is accepted once.
    /// @param unpaidNonces Earlier nonces that a predecessor left unpaid, and that this contract takes over.
    function acceptRoute(uint8 chain, address token, uint64 firstNonce, uint64[] calldata unpaidNonces) external;

    /// @notice Opens or closes each direction. Open outbound only once the other side accepts this route's id.
    function setRouteOpen(uint8 chain, address token, bool isOutboundOpen, bool isInboundOpen) external;

    /// @notice Sets the terms of outbound transfers: the fee is the larger of `feeBps` and `minFee`.
    function setFees(uint8 chain, address token, uint16 feeBps, uint128 minFee, uint128 minAmount) external;

    /// @notice Lets up to `capacity` be paid at once, refilled evenly over `window` seconds. More is held.
    function setRateLimit(uint8 chain, address token, uint128 capacity, uint32 window) external;

    /// @notice Takes every hold so far out of reach of `retryHold`. The attesters vouch for a transfer by delivering or
    /// returning it again, which voids the suspended hold that has its nonce.
    /// @dev Replace stolen attesters first, or the forged signatures can be submitted again.
    function suspendHolds() external;

    /// @notice Corrects which of a chain's nonces are used up. Inbound transfers must be paused.
    /// @dev A hold under a freed or retired nonce is voided. Nothing else changes the ledger. Freeing a nonce whose
    /// real transfer was paid pays that transfer again.
    /// @param toFree May be paid or returned from now on, even if a predecessor's. Their earlier revocations are dropped.
    /// @param toRetire May never be paid or returned.
    /// @param toRevoke Payouts that the attesters signed for transfers which a reorg then undid. Their signatures are
    /// still good, so each is refused by its content. For a return, `recipient` is its sender.
    function correctNonces(
        uint8 originChain,
        uint64[] calldata toFree,
        uint64[] calldata toRetire,
        IBridge.Payout[] calldata toRevoke
    ) external;

    /// @notice Sets the ledger, to take over an existing bridge's funds. Both directions must be paused.
    function setLockedTokens(IBridge.LockedTokens[] calldata entries) external;

    /// @notice Sends a token's fees to the treasury, which may call this too.
    function collectFees(address token) external;

    /// @notice Takes out what nobody is owed: spare reserve and stray credits.
    function withdrawSurplus(address token, address to, uint256 amount) external;

    /// @notice Starts the notice period for a migration, during which users can still leave. Zero calls it off.
    /// @dev The successor must be a bridge of this kind, deployed with this contract's `lastRouteId` or a higher one.
    function announceSuccessor(address newSuccessor) external;

    /// @notice Hands a token to the successor, and retires this contract. Fees stay here for the treasury.
    /// @dev Holds must be settled first: retried, returned, or voided and named in the successor's `acceptRoute`. The
    /// first call must come within 14 days of `migratableAt`.
    function migrate(address token) external;
}
