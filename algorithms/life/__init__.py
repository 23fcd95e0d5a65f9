"""Life distributions and repairable-system models, fitted to watched stretches of age."""
