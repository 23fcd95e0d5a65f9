"""The recurring tasks, and the audit that proposes changes to them."""
