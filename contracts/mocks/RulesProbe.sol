// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

// solhint-disable avoid-low-level-calls, no-inline-assembly

/// @dev Pays and creates in each of the ways that Goliath's EVM has a rule for, and reports what came of it.
contract RulesProbe {
    event Paid(address to, bool isPaid, uint256 gasUsed);
    event Relayed(bool isDone);
    event Created(uint256 count);

    receive() external payable {}

    /// @dev Carries on whether or not a payment goes through.
    function tryPay(address[] calldata recipients, uint256 gasEach) external {
        for (uint256 i = 0; i < recipients.length; ++i) _tryPay(recipients[i], gasEach);
    }

    function tryPayAt(uint256 time, address to) external {
        if (block.timestamp >= time) _tryPay(to, gasleft());
    }

    /// @dev Pays only an address with no code, as a contract that tells wallets from contracts does.
    function tryPayWallet(address to, uint256 gasEach) external {
        require(to.code.length == 0, "Has code");
        _tryPay(to, gasEach);
    }

    function pay(address to) external {
        (bool isPaid, ) = to.call{value: 1}("");
        require(isPaid, "Not paid");
    }

    /// @dev Runs one of the other functions a frame deeper, and survives its failure.
    function relay(bytes calldata data) external {
        (bool isDone, ) = address(this).call{gas: gasleft() / 2}(data);
        emit Relayed(isDone);
    }

    function create(uint256 count) external {
        for (uint256 i = 0; i < count; ++i) {
            assembly {
                pop(create(0, 0, 0))
            }
        }
        emit Created(count);
    }

    /// @dev Pays the address of an empty contract, and then creates the contract there.
    function payThenCreate(address to) external {
        _tryPay(to, gasleft());
        address created;
        assembly {
            created := create2(0, 0, 0, 0)
        }
        require(created == to, "Not created");
    }

    function _tryPay(address to, uint256 gasEach) private {
        uint256 gasBefore = gasleft();
        (bool isPaid, ) = to.call{value: 1, gas: gasEach}("");
        emit Paid(to, isPaid, gasBefore - gasleft());
    }
}
