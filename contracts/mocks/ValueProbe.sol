// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// @dev Shows what the EVM sees of native value, and moves it in every way that a contract can.
contract ValueProbe {
    mapping(address sender => uint256 amountTinyxcn) public paidTinyxcn;
    uint256 public digest;

    event Seen(address indexed sender, uint256 valueTinyxcn, uint256 balanceTinyxcn, uint256 gasPriceTinyxcn);

    error Refused(uint256 valueTinyxcn);

    constructor() payable {
        record();
    }

    receive() external payable {
        record();
    }

    function forward(address to, uint256 amountTinyxcn) external payable {
        record();
        // solhint-disable-next-line avoid-low-level-calls
        (bool isSent, ) = to.call{value: amountTinyxcn}("");
        require(isSent, "Not forwarded");
    }

    function refuse() external payable {
        revert Refused(msg.value);
    }

    function look() external payable returns (uint256 valueTinyxcn, uint256 senderTinyxcn, uint256 gasLeft) {
        return (msg.value, msg.sender.balance, gasleft());
    }

    function record() public payable {
        paidTinyxcn[msg.sender] += msg.value;
        digest = uint256(keccak256(abi.encode(digest, msg.value, msg.sender.balance, block.basefee, block.chainid)));
        emit Seen(msg.sender, msg.value, address(this).balance, tx.gasprice);
    }
}
