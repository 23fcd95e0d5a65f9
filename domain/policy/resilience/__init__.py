"""The resilience survey, and the strategies that follow from it."""
