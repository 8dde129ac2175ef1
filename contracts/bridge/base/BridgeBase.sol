// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {BitMaps} from "@openzeppelin/contracts/utils/structs/BitMaps.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {Intake} from "../libraries/Intake.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {TypedData} from "../libraries/TypedData.sol";
import {Attesters} from "./Attesters.sol";
import {Controls} from "./Controls.sol";
import {Outbound} from "./Outbound.sol";
import {Routes} from "./Routes.sol";

/// @title The one path by which a transfer arrives: it is paid, held or returned, exactly once
abstract contract BridgeBase is Outbound {
    using BitMaps for BitMaps.BitMap;
    using Intake for Intake.State;

    /// @dev What `payOutIsolated` spends before the token or the recipient runs, a new account on Ethereum included.
    uint256 private constant PAYOUT_OVERHEAD_GAS = 45_000;

    /// @dev What passes between reading `gasleft()` and calling `payOutIsolated`, with room to spare.
    uint256 private constant CALL_OVERHEAD_GAS = 10_000;

    /// @notice A hold's `reason` is `None` if there is none.
    mapping(uint8 originChain => mapping(uint64 nonce => Hold)) public holds;

    /// @dev The part of the coin's holds for which nothing is set aside.
    uint256 internal _unfunded;

    BitMaps.BitMap private _finalized;

    modifier whenReceiving() {
        require(!isInboundPaused, InboundPaused());
        _;
    }

    constructor(Setup memory setup) Ownable(setup.owner) Attesters(setup) Controls(setup) Routes(setup) {}

    /// @inheritdoc IBridge
    function finTransfer(
        bytes calldata signatureData,
        TransferPayload calldata payload
    ) external nonReentrant whenReceiving {
        (uint8 chain, uint64 nonce) = (payload.originChain, payload.originNonce);
        require(payload.destinationNonce == nonce, NonceMismatch(payload.destinationNonce, nonce));
        _checkAttested(TypedData.hashTransfer(payload), signatureData);

        Payout memory payout = Payout(nonce, payload.tokenAddress, payload.amount, payload.recipient);
        Refusal refusal = _deliver(chain, payout, payload.feeRecipient);
        require(refusal == Refusal.None, TransferRefused(chain, nonce, refusal));
    }

    /// @inheritdoc IBridge
    function finTransferBatch(
        bytes calldata signatureData,
        uint8 originChain,
        Payout[] calldata payouts
    ) external nonReentrant whenReceiving {
        _checkAttested(TypedData.hashBatch(originChain, payouts), signatureData);
        for (uint256 i; i < payouts.length; ++i) {
            Payout memory payout = payouts[i];
            Refusal refusal = _deliver(originChain, payout, "");
            if (refusal != Refusal.None) emit TransferSkipped(originChain, payout.nonce, refusal);
        }
    }

    /// @inheritdoc IBridge
    function retryHold(uint8 originChain, uint64 nonce) external nonReentrant whenReceiving {
        Hold memory hold = _removeHold(originChain, nonce);
        require(_listedRoute(originChain, hold.token).isInboundOpen, RouteClosed(originChain, hold.token));
        require(block.timestamp >= hold.releaseAt, TooEarly(hold.releaseAt));
        require(hold.isFunded || _canFund(hold.token, hold.amount), ReserveTooLow(hold.amount));

        emit FinTransfer(originChain, nonce, hold.token, hold.amount, hold.recipient, "");
        _pay(hold.token, hold.recipient, hold.amount);
    }

    /// @inheritdoc IBridge
    /// @dev What comes in goes straight out again, so neither the funds nor, once any hold is undone, the ledger move.
    /// A closed route does not stop a return, since that may be why the transfer cannot be delivered.
    function returnTransfer(
        bytes calldata signatureData,
        TransferReturn calldata request
    ) external nonReentrant whenReceiving {
        require(!isOutboundPaused, OutboundPaused());
        _checkAttested(TypedData.hashReturn(request), signatureData);
        (uint8 chain, uint64 nonce) = (request.originChain, request.nonce);
        Route storage route = _listedRoute(chain, request.token);
        // A return's own sender is a bridge, which nothing can pay: sent back again, it would be lost.
        _checkRecipient(request.sender);

        uint256 waitingSince = request.sentAt;
        if (holds[chain][nonce].reason != HoldReason.None) {
            Hold memory hold = _undoHold(chain, nonce);
            require(hold.token == request.token && hold.amount == request.amount, ReturnDiffersFromHold(chain, nonce));
            waitingSince = hold.heldAt;
        }
        Refusal refusal = _checkTransfer(chain, nonce, request.token, request.amount, route.dustDecimals);
        require(refusal == Refusal.None, TransferRefused(chain, nonce, refusal));
        require(block.timestamp >= waitingSince + returnDelay, TooEarly(waitingSince + returnDelay));

        _finalized.set(Nonce.key(chain, nonce));
        bytes32 id = _announce(route, request.token, address(this), request.sender, request.amount, 0);
        emit TransferReturned(chain, nonce, uint64(uint256(id)));
    }

    /// @inheritdoc IBridge
    function voidHold(uint8 originChain, uint64 nonce) external onlyOwner nonReentrant {
        require(isInboundPaused, NotPaused());
        _undoHold(originChain, nonce);
        emit HoldVoided(originChain, nonce);
    }

    /// @notice Only for the contract itself: a call of its own undoes a failed payout whole and caps its gas.
    /// @dev The compiler tries selectors in ascending order. This one is the lowest, which saves some 800 gas a payout.
    function payOutIsolated(address token, uint128 amount, address recipient) external {
        require(msg.sender == address(this), Unauthorized(msg.sender));
        _pay(token, recipient, amount);
    }

    /// @inheritdoc IBridge
    function checkPayout(uint8 originChain, Payout memory payout) external view returns (Refusal) {
        return _checkPayout(routes[originChain][payout.token], originChain, payout);
    }

    /// @inheritdoc IBridge
    function isFinalized(uint8 originChain, uint64 nonce) external view returns (bool) {
        return _finalized.get(Nonce.key(originChain, nonce));
    }

    /// @dev Releases or mints, and reverts on failure.
    function _pay(address token, address recipient, uint256 amount) internal virtual;

    /// @dev Enters an inbound transfer, which is within `_ledgerRoom`, in the ledger.
    function _bookInbound(Route storage route, uint128 amount) internal virtual;

    /// @dev Reverses `_bookInbound`.
    function _unbookInbound(Route storage route, uint128 amount) internal virtual;

    /// @dev The largest inbound transfer that the ledger can accept.
    function _ledgerRoom(uint256 locked) internal pure virtual returns (uint256);

    /// @dev Whether funds that nobody else is owed can cover a payout.
    function _canFund(address token, uint256 amount) internal view virtual returns (bool);

    /// @dev Accepts a payout and pays or holds it, or changes nothing and says why not.
    function _deliver(uint8 chain, Payout memory payout, string memory feeRecipient) private returns (Refusal refusal) {
        Route storage route = routes[chain][payout.token];
        refusal = _checkPayout(route, chain, payout);
        if (refusal != Refusal.None) return refusal;

        _finalized.set(Nonce.key(chain, payout.nonce));
        _bookInbound(route, payout.amount);
        HoldReason reason;
        if (!_intakes[chain][payout.token].tryConsume(payout.amount)) reason = HoldReason.RateLimited;
        else if (!_canFund(payout.token, payout.amount)) reason = HoldReason.ShortReserve;
        else if (!_tryPay(payout)) reason = HoldReason.PayoutFailed;

        if (reason != HoldReason.None) _hold(chain, payout, reason);
        else emit FinTransfer(chain, payout.nonce, payout.token, payout.amount, payout.recipient, feeRecipient);
    }

    /// @dev A failure counts only if the payout had its whole allowance, so too little gas cannot force a hold. Each of
    /// the two calls on the way keeps back 1/64 (EIP-150). A success needs no more gas than it uses.
    function _tryPay(Payout memory payout) private returns (bool) {
        uint256 allowance = payout.token == address(0) ? coinPayoutGas : tokenPayoutGas;
        // The allowance has 24 bits.
        unchecked {
            allowance += allowance / 63 + PAYOUT_OVERHEAD_GAS;
        }
        uint256 available = gasleft();
        try this.payOutIsolated{gas: allowance}(payout.token, payout.amount, payout.recipient) {
            return true;
        } catch {
            uint256 needed = allowance + allowance / 63 + CALL_OVERHEAD_GAS;
            require(available >= needed, InsufficientGas(available, needed));
            return false;
        }
    }

    function _hold(uint8 chain, Payout memory payout, HoldReason reason) private {
        uint48 heldAt = uint48(block.timestamp);
        uint48 releaseAt = reason == HoldReason.RateLimited ? heldAt + holdDelay : heldAt;
        bool isFunded = _canFund(payout.token, payout.amount);

        holds[chain][payout.nonce] = Hold(
            payout.token,
            heldAt,
            releaseAt,
            payout.recipient,
            reason,
            isFunded,
            payout.amount
        );
        held[payout.token] += payout.amount;
        if (!isFunded) _unfunded += payout.amount;
        emit TransferHeld(chain, payout.nonce, payout.token, payout.amount, payout.recipient, reason, releaseAt);
    }

    function _removeHold(uint8 chain, uint64 nonce) private returns (Hold memory hold) {
        hold = holds[chain][nonce];
        require(hold.reason != HoldReason.None, NotHeld(chain, nonce));
        delete holds[chain][nonce];
        held[hold.token] -= hold.amount;
        if (!hold.isFunded) _unfunded -= hold.amount;
    }

    /// @dev Leaves the ledger and the nonce as if the transfer had never been delivered.
    function _undoHold(uint8 chain, uint64 nonce) private returns (Hold memory hold) {
        hold = _removeHold(chain, nonce);
        _unbookInbound(routes[chain][hold.token], hold.amount);
        _finalized.unset(Nonce.key(chain, nonce));
    }

    function _checkPayout(
        Route storage route,
        uint8 chain,
        Payout memory payout
    ) private view returns (Refusal refusal) {
        (uint256 dustDecimals, bool isOpen, uint256 locked) = (route.dustDecimals, route.isInboundOpen, route.locked);
        refusal = _checkTransfer(chain, payout.nonce, payout.token, payout.amount, dustDecimals);
        if (refusal != Refusal.None) return refusal;
        if (!isOpen) return Refusal.RouteClosed;
        if (ChainKind.isSystemAddress(payout.recipient) || payout.recipient == address(this))
            return Refusal.InvalidRecipient;
        if (payout.amount > _ledgerRoom(locked)) return Refusal.ExceedsLedger;
    }

    /// @dev What a payout and a return both need: a nonce that is this contract's to use, and a payable amount.
    function _checkTransfer(
        uint8 chain,
        uint64 nonce,
        address token,
        uint256 amount,
        uint256 dustDecimals
    ) private view returns (Refusal) {
        if (_finalized.get(Nonce.key(chain, nonce))) return Refusal.AlreadyFinalized;
        if (!_isKnownNonce(chain, nonce, token)) return Refusal.UnknownNonce;
        return amount == 0 || amount % _step(dustDecimals) != 0 ? Refusal.InvalidAmount : Refusal.None;
    }
}
