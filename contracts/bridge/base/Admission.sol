// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {Intake} from "../libraries/Intake.sol";
import {Marks} from "../libraries/Marks.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {Attesters} from "./Attesters.sol";

/// @title Whether an attested transfer may come in
abstract contract Admission is Attesters {
    using Marks for Marks.Set;
    using Intake for Intake.State;

    /// @dev A route's state in memory, so that a run of payouts on one route reads and writes its storage once. The
    /// re-entry guard keeps everything else that uses that storage out until `_closeTally`.
    /// @param ledgerRoom What the ledger can still take in.
    /// @param limitRoom What the rate limit can.
    /// @param plainRouteId See `Intake.State`.
    struct Tally {
        uint8 chain;
        address token;
        bool isOpen;
        uint256 step;
        uint256 ledgerRoom;
        uint256 limitRoom;
        uint256 limitRoomAtOpening;
        uint256 plainRouteId;
    }

    /// @inheritdoc IBridge
    function checkPayout(uint8 originChain, Payout calldata payout) external view returns (Refusal) {
        return _checkPayout(_openTally(originChain, payout.token), payout.nonce, payout.amount, payout.recipient);
    }

    function _closeTally(Tally memory tally) internal {
        (uint8 chain, address token, uint256 limitRoom) = (tally.chain, tally.token, tally.limitRoom);
        _setLedgerRoom(routes[chain][token], tally.ledgerRoom);
        if (limitRoom != tally.limitRoomAtOpening) _intakes[chain][token].setRoom(limitRoom);
    }

    function _openTally(uint8 chain, address token) internal view returns (Tally memory tally) {
        Route storage route = routes[chain][token];
        (uint256 locked, uint256 dustDecimals, bool isOpen) = (route.locked, route.dustDecimals, route.isInboundOpen);
        (tally.chain, tally.token, tally.isOpen) = (chain, token, isOpen);
        (tally.step, tally.ledgerRoom) = (_step(dustDecimals), _ledgerRoom(locked));
        Intake.State storage intake = _intakes[chain][token];
        tally.plainRouteId = intake.plainRouteId;
        (, , uint256 room) = intake.read();
        (tally.limitRoom, tally.limitRoomAtOpening) = (room, room);
    }

    function _checkPayout(
        Tally memory tally,
        uint64 nonce,
        uint256 amount,
        address recipient
    ) internal view returns (Refusal refusal) {
        refusal = _checkTransfer(tally, nonce, amount, recipient);
        if (refusal != Refusal.None) return refusal;
        if (!tally.isOpen) return Refusal.RouteClosed;
        if (ChainKind.isSystemAddress(recipient) || recipient == address(this)) return Refusal.InvalidRecipient;
        // A hold that has got this far is suspended, and gives its part of the ledger back.
        if (amount > tally.ledgerRoom && amount > tally.ledgerRoom + holds[tally.chain][nonce].amount) {
            return Refusal.ExceedsLedger;
        }
        if (Nonce.routeId(nonce) != tally.plainRouteId) return _checkOnward(tally, nonce, amount, recipient);
    }

    /// @dev What a payout and a return both need: a nonce that is this contract's to use, and a payable amount.
    /// @param party A payout's recipient, or a return's sender.
    function _checkTransfer(
        Tally memory tally,
        uint64 nonce,
        uint256 amount,
        address party
    ) internal view returns (Refusal) {
        uint256 key = Nonce.key(tally.chain, nonce);
        bool isMarked = _marks.has(key);
        if (isMarked) {
            if (!_isReopened[key] && !_isSuspended(tally.chain, nonce)) return Refusal.AlreadyFinalized;
            if (_isRevoked(key, _fingerprint(amount, party))) return Refusal.Revoked;
        }
        uint24 routeId = Nonce.routeId(nonce);
        if (routeId != tally.plainRouteId || routeId == 0) {
            AcceptedRoute storage accepted = _acceptedRoutes[tally.chain][routeId];
            // A predecessor's nonce is marked only if this contract has taken it over.
            if (
                accepted.firstNonce == 0 || accepted.token != tally.token || (nonce < accepted.firstNonce && !isMarked)
            ) {
                return Refusal.UnknownNonce;
            }
        }
        return amount == 0 || amount % tally.step != 0 ? Refusal.InvalidAmount : Refusal.None;
    }

    /// @dev Why a transfer that is bound for a third chain cannot go on. Only BridgeLock has any.
    function _checkOnward(Tally memory, uint64, uint256, address) internal view virtual returns (Refusal) {
        return Refusal.None;
    }

    function _isSuspended(uint8 chain, uint64 nonce) internal view returns (bool) {
        return _isHeld(chain, nonce) && holds[chain][nonce].heldAt <= holdsSuspendedAt;
    }

    function _isRevoked(uint256 key, bytes32 fingerprint) private view returns (bool) {
        bytes32[] storage revoked = _revoked[key];
        for (uint256 i; i < revoked.length; ++i) if (revoked[i] == fingerprint) return true;
        return false;
    }
}
