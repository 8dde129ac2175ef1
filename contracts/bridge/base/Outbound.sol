// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "../interfaces/IBridge.sol";
import {PrefixedAddress} from "../libraries/PrefixedAddress.sol";
import {Custody} from "./Custody.sol";

/// @title The one path by which a transfer leaves this chain
abstract contract Outbound is Custody {
    struct Order {
        uint8 chain;
        address token;
        uint256 amount;
        uint256 offeredFee;
        uint256 nativeFee;
        address recipient;
    }

    uint256 private constant MAX_MEMO_LENGTH = 256;

    /// @dev In place of an offered fee: charge the route's. No `uint128` offer can be mistaken for it.
    uint256 private constant ROUTE_FEE = type(uint256).max;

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
        // Filled in place: with two more locals this would not compile without the IR, as it must for coverage.
        Order memory order = Order(0, tokenAddress, amount, fee, nativeFee, address(0));
        (order.chain, order.recipient) = _parseAddress(recipient);
        _checkRecipient(order.recipient);
        (bytes32 id, uint256 gross, uint256 charged) = _send(order);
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

    /// @dev The short forms: to the default chain, at the route's fee, with no tip and no memo.
    function _sendShort(address token, uint256 amount, address recipient) internal nonReentrant returns (bytes32 id) {
        (id, , ) = _send(Order(defaultChain, token, amount, ROUTE_FEE, 0, recipient));
    }

    /// @dev Gives a transfer the route's next nonce, and logs it for the attesters.
    function _announce(
        Route storage route,
        address token,
        address sender,
        address recipient,
        uint256 gross,
        uint256 fee
    ) internal returns (bytes32 id) {
        uint64 nonce;
        // 2^40 transfers on one route are out of reach, so the sequence cannot spill into the route id.
        unchecked {
            nonce = route.nextNonce++;
        }
        // With the fee in the id, an attester notices when a node leaves out `FeeCharged`. Relayers recompute this hash.
        bytes32 content = keccak256(abi.encode(block.chainid, address(this), token, sender, recipient, gross, fee));
        id = ((content >> 64) << 64) | bytes32(uint256(nonce));
        _logOutbound(id, token, sender, recipient, gross);
    }

    /// @dev Emits `Deposit` or `Withdraw`.
    function _logOutbound(bytes32 id, address token, address sender, address recipient, uint256 gross) internal virtual;

    /// @dev Enters an outbound transfer in the ledger, and its fee in the treasury's account.
    function _bookOutbound(Route storage route, address token, uint256 gross, uint256 fee) internal virtual;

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

    function _send(Order memory order) private returns (bytes32 id, uint256 gross, uint256 fee) {
        (address token, uint256 amount) = (order.token, order.amount);
        _checkAmount(amount);
        require(!isOutboundPaused, OutboundPaused());
        Route storage route = routes[order.chain][token];
        if (!route.isOutboundOpen) {
            _listedRoute(order.chain, token);
            revert RouteClosed(order.chain, token);
        }
        (gross, fee) = _price(route, amount, order.offeredFee);
        uint256 value = order.nativeFee;
        if (token == address(0)) {
            // A token's dust is never pulled, but the coin's has already arrived.
            if (gross != amount) revert AmountHasDust(amount, _step(route.dustDecimals));
            value += amount;
        }
        if (_coinSent() != value) revert WrongValue(_coinSent(), value);

        if (order.nativeFee != 0) _fees[address(0)] += order.nativeFee;
        _bookOutbound(route, token, gross, fee);
        id = _announce(route, token, msg.sender, order.recipient, gross, fee);
        if (fee != 0) emit FeeCharged(uint64(uint256(id)), fee);
        if (token != address(0)) _take(token, gross, fee);
    }

    /// @dev The fee rule: round the amount down to the route's step, then the fee to the same step.
    function _price(
        Route storage route,
        uint256 amount,
        uint256 offeredFee
    ) private view returns (uint256 gross, uint256 fee) {
        require(amount <= type(uint128).max, AmountTooLarge(amount, type(uint128).max));
        (uint256 step, uint256 feeBps, bool hasMinimums) = (_step(route.dustDecimals), route.feeBps, route.hasMinimums);
        uint256 minimum = step;
        // The amount has 128 bits and the rate 16, and no remainder exceeds what it is taken from.
        unchecked {
            gross = amount - (amount % step);
            fee = (gross * feeBps) / BPS;
            if (hasMinimums) {
                (uint256 minFee, uint256 minAmount) = (route.minFee, route.minAmount);
                if (minFee > fee) fee = minFee;
                if (minAmount > minimum) minimum = minAmount;
            }
            if (fee != 0) fee -= fee % step;
        }
        require(gross >= minimum, AmountTooSmall(amount, minimum));
        if (offeredFee != ROUTE_FEE) {
            require(offeredFee >= fee, FeeTooLow(offeredFee, fee));
            fee = offeredFee - (offeredFee % step);
        }
        require(fee < gross, FeeExceedsAmount(fee, gross));
    }
}
