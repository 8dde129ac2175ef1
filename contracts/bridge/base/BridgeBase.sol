// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {LeanCall} from "../libraries/LeanCall.sol";
import {Marks} from "../libraries/Marks.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {TypedData} from "../libraries/TypedData.sol";
import {Admission} from "./Admission.sol";

/// @title The one path by which a transfer arrives: it is paid, forwarded, held or returned, exactly once
abstract contract BridgeBase is Admission {
    using Marks for Marks.Set;

    /// @dev What `payOutIsolated` spends before the token or the recipient runs, a new account on Ethereum included.
    uint256 private constant PAYOUT_OVERHEAD_GAS = 45_000;

    /// @dev What passes between reading `gasleft()` and calling `payOutIsolated`, with room to spare.
    uint256 private constant CALL_OVERHEAD_GAS = 10_000;

    /// @inheritdoc IBridge
    function finTransfer(bytes calldata signatureData, TransferPayload calldata payload) external nonReentrant {
        (uint8 chain, uint64 nonce) = (payload.originChain, payload.originNonce);
        require(payload.destinationNonce == nonce, NonceMismatch(payload.destinationNonce, nonce));
        _checkAttested(TypedData.hashTransfer(payload), signatureData);

        Tally memory tally = _openTally(chain, payload.tokenAddress);
        (uint128 amount, address recipient) = (payload.amount, payload.recipient);
        Refusal refusal = _checkPayout(tally, nonce, amount, recipient);
        require(refusal == Refusal.None, TransferRefused(chain, nonce, refusal));
        if (_deliver(tally, nonce, amount, recipient)) {
            emit FinTransfer(chain, nonce, tally.token, amount, recipient, payload.feeRecipient);
        }
        _closeTally(tally);
    }

    /// @inheritdoc IBridge
    function finTransferBatch(
        bytes calldata signatureData,
        uint8 originChain,
        Payout[] calldata payouts
    ) external nonReentrant {
        _checkAttested(TypedData.hashBatch(originChain, payouts), signatureData);
        for (uint256 i; i < payouts.length;) i = _deliverRun(originChain, payouts, i);
    }

    /// @inheritdoc IBridge
    function retryHold(uint8 originChain, uint64 nonce) external nonReentrant {
        require(!isInboundPaused, InboundPaused());
        require(!_isSuspended(originChain, nonce), HoldSuspended(originChain, nonce));
        Hold memory hold = _removeHold(originChain, nonce);
        Tally memory tally = _openTally(originChain, hold.token);
        require(tally.isOpen, RouteClosed(originChain, hold.token));
        require(block.timestamp >= hold.releaseAt || _tryUseLimit(tally, hold.amount), TooEarly(hold.releaseAt));
        require(_canFund(hold.token, hold.amount), ReserveTooLow(hold.amount));
        Refusal refusal = _checkOnward(tally, nonce, hold.amount, hold.recipient);
        require(refusal == Refusal.None, TransferRefused(originChain, nonce, refusal));
        _closeTally(tally);

        if (_tryForward(tally, nonce, hold.amount, hold.recipient)) return;
        emit FinTransfer(originChain, nonce, hold.token, hold.amount, hold.recipient, "");
        _pay(hold.token, hold.recipient, hold.amount);
    }

    /// @inheritdoc IBridge
    function returnTransfer(bytes calldata signatureData, TransferReturn memory request) external nonReentrant {
        _checkAttested(TypedData.hashReturn(request), signatureData);
        _return(request, request.originChain);
    }

    /// @inheritdoc IBridge
    function fundReserve() external payable {
        emit ReserveFunded(msg.sender, _coinSent());
    }

    /// @notice Only for the contract itself: a call of its own undoes a failed payout whole and caps its gas.
    /// @dev The compiler tries selectors in ascending order. This one is the lowest, which saves some 800 gas a payout.
    function payOutIsolated(address token, uint128 amount, address recipient) external {
        require(msg.sender == address(this), Unauthorized(msg.sender));
        _pay(token, recipient, amount);
    }

    /// @dev What comes in goes straight out again, so neither the funds nor, once any hold is undone, the ledger move.
    /// A closed route does not stop a return, since that may be why the transfer cannot be delivered.
    function _return(TransferReturn memory request, uint8 senderChain) internal {
        require(!isOutboundPaused, OutboundPaused());
        (uint8 chain, uint64 nonce) = (request.originChain, request.nonce);
        Route storage wayBack = _listedRoute(senderChain, request.token);
        // A return's own sender is a bridge, which nothing can pay: sent back again, it would be lost.
        _checkRecipient(request.sender);

        uint256 waitingSince = request.sentAt;
        if (_isHeld(chain, nonce) && !_isSuspended(chain, nonce)) {
            Hold memory hold = _undoHold(chain, nonce);
            require(hold.token == request.token && hold.amount == request.amount, ReturnDiffersFromHold(chain, nonce));
            waitingSince = hold.heldAt;
        }
        Tally memory tally = _openTally(chain, request.token);
        tally.step = _step(wayBack.dustDecimals);
        Refusal refusal = _checkTransfer(tally, nonce, request.amount, request.sender);
        require(refusal == Refusal.None, TransferRefused(chain, nonce, refusal));
        require(block.timestamp >= waitingSince + returnDelay, TooEarly(waitingSince + returnDelay));

        _useNonce(tally, nonce);
        _closeTally(tally);
        emit TransferReturned(chain, nonce, _passOn(senderChain, request.token, request.amount, request.sender));
    }

    /// @dev Releases or mints, and reverts on failure.
    function _pay(address token, address recipient, uint256 amount) internal virtual;

    /// @dev `_pay` with capped gas, of which a failure leaves nothing behind.
    function _payCapped(
        address token,
        uint128 amount,
        address recipient,
        uint256 gasCap
    ) internal virtual returns (bool) {
        bytes4 selector = this.payOutIsolated.selector;
        return LeanCall.attempt(address(this), gasCap, selector, uint160(token), amount, uint160(recipient));
    }

    /// @dev Sends on a transfer that `_checkOnward` has passed, if it is bound for a third chain. Only BridgeLock has any.
    function _tryForward(Tally memory, uint64, uint128, address) internal virtual returns (bool) {
        return false;
    }

    /// @dev Whether the contract has the funds for a payout.
    function _canFund(address token, uint256 amount) internal view virtual returns (bool);

    /// @dev Delivers the payouts from `i` on that have one token, and returns the index after them.
    function _deliverRun(uint8 chain, Payout[] calldata payouts, uint256 i) private returns (uint256) {
        address token = payouts[i].token;
        Tally memory tally = _openTally(chain, token);
        for (; i < payouts.length; ++i) {
            Payout calldata payout = payouts[i];
            if (payout.token != token) break;
            (uint64 nonce, uint128 amount, address recipient) = (payout.nonce, payout.amount, payout.recipient);
            Refusal refusal = _checkPayout(tally, nonce, amount, recipient);
            if (refusal != Refusal.None) emit TransferSkipped(chain, nonce, refusal);
            else if (_deliver(tally, nonce, amount, recipient))
                emit FinTransfer(chain, nonce, token, amount, recipient, "");
        }
        _closeTally(tally);
        return i;
    }

    /// @dev Takes in a payout that `_checkPayout` has passed, and pays, forwards or holds it.
    function _deliver(
        Tally memory tally,
        uint64 nonce,
        uint128 amount,
        address recipient
    ) private returns (bool isPaid) {
        _useNonce(tally, nonce);
        // The check has shown that there is room.
        unchecked {
            tally.ledgerRoom -= amount;
        }
        HoldReason reason;
        if (!_tryUseLimit(tally, amount)) reason = HoldReason.RateLimited;
        else if (!_canFund(tally.token, amount)) reason = HoldReason.ShortReserve;
        else if (_tryForward(tally, nonce, amount, recipient)) return false;
        else if (_tryPay(tally.token, amount, recipient)) return true;
        else reason = HoldReason.PayoutFailed;
        _hold(tally, nonce, amount, recipient, reason);
    }

    /// @dev Uses up a nonce that `_checkTransfer` has passed. A hold that still has it is suspended, and gives way.
    function _useNonce(Tally memory tally, uint64 nonce) private {
        uint256 key = Nonce.key(tally.chain, nonce);
        if (_marks.add(key)) return;
        _isReopened[key] = false;
        if (!_isHeld(tally.chain, nonce)) return;
        tally.ledgerRoom += _removeHold(tally.chain, nonce).amount;
        emit HoldVoided(tally.chain, nonce);
    }

    /// @dev A failure counts only if the payout had its whole allowance, so too little gas cannot force a hold. Each of
    /// the two calls on the way keeps back 1/64 (EIP-150). A success needs no more gas than it uses.
    function _tryPay(address token, uint128 amount, address recipient) private returns (bool) {
        uint256 allowance = token == address(0) ? coinPayoutGas : tokenPayoutGas;
        // The allowance has 24 bits.
        unchecked {
            allowance += allowance / 63 + PAYOUT_OVERHEAD_GAS;
            uint256 available = gasleft();
            if (_payCapped(token, amount, recipient, allowance)) return true;
            uint256 needed = allowance + allowance / 63 + CALL_OVERHEAD_GAS;
            require(available >= needed, InsufficientGas(available, needed));
        }
        return false;
    }

    function _hold(Tally memory tally, uint64 nonce, uint128 amount, address recipient, HoldReason reason) private {
        Hold storage hold = holds[tally.chain][nonce];
        uint48 releaseAt = uint48(block.timestamp) + (reason == HoldReason.RateLimited ? holdDelay : 0);
        address token = tally.token;
        bool isFunded = _isLock() || token != address(0);
        (hold.token, hold.heldAt, hold.releaseAt) = (token, _holdClock(), releaseAt);
        (hold.recipient, hold.reason, hold.isFunded) = (recipient, reason, isFunded);
        hold.amount = amount;
        held[token] += amount;
        emit TransferHeld(tally.chain, nonce, token, amount, recipient, reason, releaseAt);
    }

    function _tryUseLimit(Tally memory tally, uint256 amount) private pure returns (bool) {
        if (amount > tally.limitRoom) return false;
        unchecked {
            tally.limitRoom -= amount;
        }
        return true;
    }
}
