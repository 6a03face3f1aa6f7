"""Pictures of the SQP methods, and of the ideas behind them."""
