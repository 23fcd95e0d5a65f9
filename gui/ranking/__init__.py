"""The Ranking panel: the method, its charts, and why a mode has its rank."""
