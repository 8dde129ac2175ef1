// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {Fee} from "../libraries/Fee.sol";
import {PrefixedAddress} from "../libraries/PrefixedAddress.sol";
import {TransferId} from "../libraries/TransferId.sol";
import {Views} from "./Views.sol";

/// @title The one path by which a transfer leaves this chain
abstract contract Outbound is Views {
    uint256 private constant MAX_MEMO_LENGTH = 256;

    /// @dev In place of an offered fee: charge the route's. No `uint128` offer can be mistaken for it.
    uint256 private constant ROUTE_FEE = type(uint256).max;

    /// @dev The coin's token address, and the recipient of a transfer that awaits an intent. Were it a constant, the
    /// optimizer would make a copy of `_send` for each use, at 800 bytes each.
    address internal immutable ZERO_ADDRESS = address(0);

    /// @inheritdoc IBridge
    function initTransfer(
        address tokenAddress,
        uint128 amount,
        uint128 fee,
        uint128 nativeFee,
        string calldata recipient,
        string calldata message
    ) external payable nonReentrant {
        require(bytes(message).length <= MAX_MEMO_LENGTH, MemoTooLong(bytes(message).length, MAX_MEMO_LENGTH));
        (bytes32 id, uint256 gross, uint256 charged) = _sendGeneral(tokenAddress, amount, fee, nativeFee, recipient);
        // Neither figure is above `amount`.
        emit InitTransfer(
            msg.sender,
            tokenAddress,
            uint64(uint256(id)),
            uint128(gross),
            uint128(charged),
            nativeFee,
            recipient,
            message
        );
    }

    /// @dev The short forms: to the default chain, at the route's fee, with no tip and no memo. The caller has the
    /// re-entry guard, which for the coin need only be checked, since taking that calls nobody.
    function _sendShort(address token, uint256 amount, address recipient) internal returns (bytes32 id) {
        (id, , ) = _send(defaultChain, token, amount, ROUTE_FEE, 0, recipient);
    }

    /// @dev Starts a free transfer, with the bridge as its sender, of what has just come in: a return or a second leg.
    function _passOn(uint8 chain, address token, uint256 amount, address recipient) internal returns (uint64 nonce) {
        nonce = _takeNonce(routes[chain][token]);
        _announce(chain, nonce, token, address(this), recipient, amount, 0);
    }

    function _takeNonce(Route storage route) internal returns (uint64) {
        // 2^40 transfers on one route are out of reach, so the sequence cannot spill into the route id.
        unchecked {
            return route.nextNonce++;
        }
    }

    /// @dev Emits `Deposit` or `Withdraw`.
    function _logOutbound(
        uint8 chain,
        bytes32 id,
        address token,
        address sender,
        address to,
        uint256 gross
    ) internal virtual;

    /// @dev Enters an outbound transfer in the ledger, and its fee in the treasury's account, and takes its nonce.
    function _bookOutbound(
        Route storage route,
        uint8 chain,
        address token,
        uint256 gross,
        uint256 fee
    ) internal virtual returns (uint64 nonce);

    /// @dev Takes `gross` of an ERC-20 from the caller.
    function _take(address token, uint256 gross, uint256 fee) internal virtual;

    /// @dev Lets BridgeLock refuse a zero amount in the words that existing apps expect.
    // solhint-disable-next-line no-empty-blocks
    function _checkAmount(uint256 amount) internal pure virtual {}

    function _parseAddress(string calldata text) internal view returns (uint8, address) {
        (bytes32 prefix, address account) = PrefixedAddress.parse(text);
        (bool isListed, uint8 chain) = _findChain(prefix);
        require(isListed, UnknownChain(prefix));
        return (chain, account);
    }

    function _checkRecipient(address recipient) internal view returns (address) {
        require(!isReserved(recipient), InvalidRecipient(recipient));
        return recipient;
    }

    function _sendGeneral(
        address token,
        uint256 amount,
        uint256 fee,
        uint256 nativeFee,
        string calldata recipient
    ) private returns (bytes32, uint256, uint256) {
        (uint8 chain, address account) = _parseAddress(recipient);
        _checkRecipient(account);
        return _send(chain, token, amount, fee, nativeFee, account);
    }

    function _send(
        uint8 chain,
        address token,
        uint256 amount,
        uint256 offeredFee,
        uint256 nativeFee,
        address recipient
    ) private returns (bytes32 id, uint256 gross, uint256 fee) {
        _checkAmount(amount);
        require(!isOutboundPaused, OutboundPaused());
        Route storage route = routes[chain][token];
        if (!route.isOutboundOpen) {
            _listedRoute(chain, token);
            revert RouteClosed(chain, token);
        }
        (gross, fee) = _price(route, amount, offeredFee);
        uint256 value = nativeFee;
        if (token == address(0)) {
            // A token's dust is never pulled, but the coin's has already arrived.
            if (gross != amount) revert AmountHasDust(amount, _step(route.dustDecimals));
            // Both have 128 bits.
            unchecked {
                value += gross;
            }
        }
        if (_coinSent() != value) revert WrongValue(_coinSent(), value);

        if (nativeFee != 0) _fees[address(0)] += nativeFee;
        uint64 nonce = _bookOutbound(route, chain, token, gross, fee);
        id = _announce(chain, nonce, token, msg.sender, recipient, gross, fee);
        if (token != address(0)) _take(token, gross, fee);
    }

    /// @dev Logs a transfer for the attesters.
    function _announce(
        uint8 chain,
        uint64 nonce,
        address token,
        address sender,
        address recipient,
        uint256 gross,
        uint256 fee
    ) private returns (bytes32 id) {
        id = TransferId.compute(nonce, uint160(token), uint160(sender), uint160(recipient), gross, fee);
        _logOutbound(chain, id, token, sender, recipient, gross);
        if (fee != 0) emit FeeCharged(nonce, fee);
    }

    /// @dev What a route takes of an amount, and charges for it.
    function _price(
        Route storage route,
        uint256 amount,
        uint256 offeredFee
    ) private view returns (uint256 gross, uint256 fee) {
        (uint256 feeBps, uint256 step, bool hasMinimums) = (route.feeBps, _step(route.dustDecimals), route.hasMinimums);
        require(amount <= type(uint128).max, AmountTooLarge(amount, type(uint128).max));
        (uint256 minFee, uint256 minimum) = (0, step);
        if (hasMinimums) {
            (minFee, minimum) = (route.minFee, route.minAmount);
            if (minimum < step) minimum = step;
        }
        gross = Fee.roundDown(amount, step);
        require(gross >= minimum, AmountTooSmall(amount, minimum));
        if (hasMinimums || feeBps != 0) fee = Fee.charge(gross, feeBps, minFee, step);
        if (offeredFee != ROUTE_FEE) {
            require(offeredFee >= fee, FeeTooLow(offeredFee, fee));
            fee = Fee.roundDown(offeredFee, step);
        }
        require(fee < gross, FeeExceedsAmount(fee, gross));
    }
}
