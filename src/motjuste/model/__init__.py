"""What a model stores, with its checks and the upgrades of older formats."""
