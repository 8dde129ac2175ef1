// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {PlainToken} from "./PlainToken.sol";

/// @title The least that any bridge can spend: it moves the funds, logs that, and checks nothing
contract FloorBridge {
    // xcn-lint-disable-next-line event-unit -- the floor is measured on an ordinary chain
    event Sent(address indexed token, address indexed sender, address recipient, uint256 amount);
    event Paid(address indexed token, address indexed recipient, uint256 amount);

    function deposit(PlainToken token, uint256 amount, address recipient) external {
        emit Sent(address(token), msg.sender, recipient, amount);
        token.transferFrom(msg.sender, address(this), amount);
    }

    function depositNative(address recipient) external payable {
        emit Sent(address(0), msg.sender, recipient, msg.value);
    }

    function burn(PlainToken token, uint256 amount, address recipient) external {
        emit Sent(address(token), msg.sender, recipient, amount);
        token.burn(msg.sender, amount);
    }

    function mint(PlainToken token, uint256 amount, address recipient) external {
        emit Paid(address(token), recipient, amount);
        token.mint(recipient, amount);
    }

    function release(PlainToken token, uint256 amount, address recipient) public {
        emit Paid(address(token), recipient, amount);
        token.transfer(recipient, amount);
    }

    function releaseEach(PlainToken token, uint256 amount, address[] calldata recipients) external {
        for (uint256 i; i < recipients.length; ++i) release(token, amount, recipients[i]);
    }

    function mintEach(PlainToken token, uint256 amount, address[] calldata recipients) external {
        for (uint256 i; i < recipients.length; ++i) {
            emit Paid(address(token), recipients[i], amount);
            token.mint(recipients[i], amount);
        }
    }
}
