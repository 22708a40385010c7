"""The market as its events show it. This package records what happened, and judges none of it."""
